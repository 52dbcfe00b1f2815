"""A short explanation of each statistical term, by its name in lower case."""

import re

GLOSSARY = {
    "acf": "Autocorrelation function: how strongly the series is correlated with itself so many "
    "steps earlier. It cuts off after lag q for an MA(q), and tails off for an AR.",
    "pacf": "Partial autocorrelation function: what a lag adds once all shorter lags are "
    "accounted for. It cuts off after lag p for an AR(p), and tails off for an MA.",
    "iacf": "Inverse autocorrelation function: the ACF of the model with AR and MA swapped. For "
    "an AR it is non-zero only at the lags that matter. Slow decay warns of over-differencing.",
    "arima": "Autoregressive integrated moving average. In (p,d,q)(P,D,Q)[s], p counts AR terms, "
    "d differences and q MA terms; the capitals count the same at multiples of the period s.",
    "ar": "Autoregressive: the value depends on earlier values of the series.",
    "ma": "Moving average: the value depends on earlier random shocks.",
    "aic": "Akaike's criterion: misfit plus 2 for each parameter. Lower is better. It compares "
    "only models of the same data, transform and differencing.",
    "aicc": "AIC with a correction for short series. Lower is better; a good guide for "
    "forecasting. It compares only models of the same data, transform and differencing.",
    "bic": "Schwarz's criterion: misfit plus log(n) for each parameter, so it favours small "
    "models. Lower is better, and a gap under 2 is weak evidence.",
    "log-likelihood": "How probable the model makes the differenced, transformed series, on a "
    "log scale. Higher is better, but any extra coefficient raises it.",
    "exact likelihood": "Fits by the probability of every point, the first ones included. It is "
    "the more accurate method, above all for short or seasonal series.",
    "conditional least squares": "Fits by minimising the squared one-step errors, taking the "
    "shocks before the start as zero. Quicker than exact likelihood, and less accurate.",
    "standard error": "How much an estimate would vary from sample to sample. An estimate within "
    "two standard errors of zero may well be zero.",
    "p-value": "The chance of a result at least this extreme if the null hypothesis holds. Below "
    "0.05 counts here as evidence against it.",
    "residuals": "The model's one-step prediction errors. A good model leaves them white noise.",
    "white noise": "Uncorrelated values of constant variance. About 1 in 20 of its sample "
    "correlations falls outside a 95% band by chance.",
    "band": "Where a sample correlation would fall 95% of the time if the true one were zero.",
    "bartlett": "Bartlett's band widens with the correlations at shorter lags. It tests whether "
    "the ACF has cut off, not whether the series is white noise.",
    "stationary": "With a level, a spread and correlations that do not change over time.",
    "invertible": "An MA part whose shocks can be recovered from the past of the series.",
    "unit root": "A shock that never fades, so the series wanders. A difference removes it.",
    "differencing": "Replacing each value by its change since the step before, or since the same "
    "point of the last season.",
    "over-differencing": "Taking a difference that was not needed. It adds noise, and shows as a "
    "slowly decaying IACF or an MA root on the unit circle.",
    "inverse roots": "A summary of each AR and MA factor. Inside the unit circle the model is "
    "stationary and invertible; near its edge, it is barely so.",
    "ljung-box": "Tests whether the residuals' autocorrelations up to a lag are all zero. Small "
    "p-values mean that the model has missed something.",
    "jarque-bera": "Tests whether the residuals have the skewness and tails of a normal "
    "distribution. Forecast intervals rest on that; the coefficients hardly do.",
    "arch": "Autoregressive conditional heteroscedasticity: large errors come in clusters. The "
    "forecasts stay sound, but their intervals are too narrow in rough spells.",
    "q-q plot": "The sorted residuals against what a normal distribution would give. Normal "
    "residuals lie along the line.",
    "box-cox": "A family of power transforms. Lambda 1 changes nothing, 0.5 is like a square "
    "root and 0 is the log. Lambda is estimated so as to even out the spread of the seasons.",
    "partial pattern": "Hamilton and Watts's finding that a seasonal series' PACF repeats one "
    "shape about each seasonal lag. Spikes that follow it are echoes, not new terms.",
    "seasonal partials": "The height of the pattern at each seasonal lag. Read them like an "
    "ordinary PACF to name the seasonal part of the model.",
    "subset model": "A model with coefficients at chosen lags only, such as 1 and 6.",
    "backshift": "The operator B steps back in time: B x(t) is x(t − 1), and 1 − B differences.",
    "periodogram": "How much of the series' variance lies at each frequency. Peaks mark cycles.",
    "spectrum": "How a process's variance is spread over frequencies.",
    "adf": "The augmented Dickey-Fuller test. Its null hypothesis is a unit root, so a small "
    "p-value speaks against differencing.",
    "kpss": "A test whose null hypothesis is stationarity, so a small p-value speaks for "
    "differencing.",
    "stl": "Splits a series into trend, season and remainder by local regression.",
    "eacf": "Tsay and Tiao's extended autocorrelations. The corner of a triangle of "
    "insignificant cells points to the orders p and q.",
    "mae": "Mean absolute error, in the series' own units.",
    "rmse": "Root mean squared error, which weighs large misses more than MAE does.",
    "mase": "Mean absolute error over that of the seasonal naive forecast on the training data. "
    "Lower is better, and it compares across series.",
    "coverage": "The share of actual values that fell inside the forecast interval.",
}

TERM_PATTERN = re.compile(
    r"(?<![\w-])(" + "|".join(sorted(GLOSSARY, key=len, reverse=True)) + r")(?![\w\[-])",
    re.IGNORECASE,
)
