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
    "95% interval": "The range in which the true value plausibly lies. Of many ranges made this "
    "way, about 95 in 100 hold it.",
    "p-value": "How often chance alone would give a result this strong, if what is tested for were "
    "absent: for a coefficient, if it were really zero. Below 0.05 counts here as more than "
    "chance.",
    "drift": "A steady rise or fall: the average change from one step to the next or, with a "
    "seasonal difference alone, from one season to the next.",
    "curving trend": "What a constant amounts to after two or more differences: a rise or fall "
    "that keeps gathering pace. It seldom forecasts well far ahead.",
    "residual variance": "The average squared size of the residuals, after any transform. Its "
    "square root is the size of a typical one-step error.",
    "residuals": "The model's one-step prediction errors. A good model leaves them white noise.",
    "white noise": "Pure chance: values of steady spread, none of which helps to predict another. "
    "Even so, about 1 in 20 of its correlations falls outside a 95% band.",
    "band": "Where a sample correlation would fall 95% of the time if the true one were zero.",
    "bartlett": "Bartlett's band widens with the correlations at shorter lags. It tests whether "
    "the ACF has cut off, not whether the series is white noise.",
    "stationary": "With a level, a spread and correlations that do not change over time.",
    "invertible": "Said of an MA part whose random shocks can be worked out from the past of the "
    "series, as forecasting needs.",
    "unit root": "A shock that never fades, so the series wanders. A difference removes it.",
    "differencing": "Replacing each value by its change since the step before, or since the same "
    "point of the last season.",
    "over-differencing": "Taking a difference that was not needed. It adds noise, and shows as a "
    "slowly decaying IACF or an MA root on the unit circle.",
    "inverse roots": "A summary of each AR and MA factor. Inside the unit circle the model is "
    "stationary and invertible; near its edge, it is barely so.",
    "ljung-box": "Tests whether the residuals' autocorrelations up to a lag are all zero. Small "
    "p-values mean that the model has missed something.",
    "jarque-bera": "Tests whether the residuals have the bell shape of a normal distribution: "
    "symmetric, with few extremes. Forecast intervals rest on that; the coefficients hardly do.",
    "arch": "Autoregressive conditional heteroscedasticity: large errors come in clusters. The "
    "forecasts stay sound, but their intervals are too narrow in rough spells.",
    "q-q plot": "The sorted residuals against what a normal distribution would give. Normal "
    "residuals lie along the line.",
    "box-cox": "A family of power transforms. Lambda 1 changes nothing, 0.5 is like a square "
    "root and 0 is the log. Lambda is estimated so as to even out the spread of the seasons.",
    "partial pattern": "Hamilton and Watts's finding that a seasonal series' PACF repeats one "
    "shape about each seasonal lag. Spikes that follow it are echoes, not new terms.",
    "seasonal partials": "The height of the pattern at each seasonal lag. Read them like an "
    "ordinary PACF to name the seasonal part of the model: AR if they cut off, MA if they fade.",
    "pattern's shape": "Its left half follows the regular part's ACF, mirrored, and its right half "
    "that part's PACF, upside down. Hamilton and Watts's is 1 at the seasonal lag. The refined one "
    "lowers the centre and the left, which theirs makes too tall.",
    "nested pattern": "What is copied about the second season's lags is the pattern of the regular "
    "part and the first season together.",
    "the overlay, taken apart": "The orange rows add up to the overlay: the regular part's PACF, "
    "and a scaled copy of the pattern about each seasonal lag. The rest is what they leave.",
    "iacf plot": "Inverse autocorrelations: an AR term shows at its own lag alone. Click a bar to "
    "pick its lag. The shaded band is that of white noise, and the dotted lines are 1.96 of "
    "Cleveland's standard errors, which fit this series.",
    "choosing the order a": "The IACF comes from an autoregression of order a. Take an order past "
    "the point where the variance stops falling. Click to set it.",
    "several orders together": "An IACF that can be trusted moves little when the order a grows.",
    "inverted spectrum": "The IACF is the ACF of this curve upside down, so its dips weigh most.",
    "fourier terms": "Pairs of sine and cosine waves that together draw a fixed seasonal shape. "
    "More pairs give it finer detail.",
    "regressor": "Another column of the file that helps to explain the series, such as a price.",
    "unit circle": "The circle of radius 1 in the plot of inverse roots. A root inside it is an "
    "effect that fades; one on it never fades.",
    "subset model": "A model with coefficients at chosen lags only, such as 1 and 6.",
    "backshift": "The operator B steps back in time: B x(t) is x(t − 1), and 1 − B differences.",
    "periodogram": "How much of the series' variation comes from cycles of each length. A peak "
    "above the dotted line is a cycle too strong to be chance.",
    "spectrum": "How much of a model's variation comes from cycles of each length: slow swings "
    "at the left, and zigzags at the right.",
    "lab simulation": "A series drawn from the model, with shocks of variance 1. Bars are its own "
    "correlations. Chance moves them by about the band's width, or more where they are strong.",
    "spread against level": "Each point is a block of untransformed values. If their spread rises "
    "with their level, a transform such as logs evens it out.",
    "season plot": "Each line is one of the latest seasons, paler if older. Lines of one shape "
    "mean a steady season. The bars give each place's usual distance from the trend.",
    "adf": "The augmented Dickey-Fuller test. It starts by assuming that the series wanders, so a "
    "small p-value suggests that no further difference is needed.",
    "kpss": "A test that starts by assuming that the series is stationary, so a small p-value "
    "suggests taking a difference.",
    "stl": "Splits a series into trend, season and remainder by smoothing it. The parts add up to "
    "the series, and each is drawn on its own scale.",
    "strength of trend": "How far the trend, or a season, stands out from the remainder, on a "
    "scale from 0 to 1.",
    "bic above the best": "How far each model's BIC is above the lowest; under 2 is a near tie. "
    "The seasonal part is that of the model under Fit or, without one, the first model's. Click a "
    "cell to fit it.",
    "eacf": "Tsay and Tiao's extended autocorrelations. An ARMA(p,q) leaves a triangle of o, cells "
    "no larger than chance, with its tip at p and q.",
    "mae": "Mean absolute error: the average size of a miss, in the series' own units.",
    "rmse": "Root mean squared error, which weighs large misses more than MAE does.",
    "mase": "Mean absolute scaled error: the average miss, divided by that of repeating the last "
    "season (or the last value) in the data that were fitted. Lower is better, and it compares "
    "across series.",
    "mape": "Mean absolute percentage error: the average miss as a share of the actual value. It "
    "is given only where every actual value is above zero.",
    "naive": "The naive forecast repeats the last value. The seasonal naive one repeats the last "
    "season. A model should do better than both.",
    "origin": "A past date from which a backtest forecasts. No later value of the series is used, "
    "and later values of regressors only if you say that they are known.",
    "ets": "Exponential smoothing, with the trend and season that AICc prefers. It is here as a "
    "rival from statsmodels, as is the Theta method.",
    "p against first": "How often chance alone would part two equally good forecasts this far, by "
    "the Diebold-Mariano test. Under 0.05, this one is worse than the first row's.",
    "event strength": "The event's size over its standard error. The further from zero, the less "
    "likely it is to be chance.",
    "prewhitened": "Cleared of the column's own pattern over time, which could otherwise make two "
    "unrelated series look related.",
    "transfer function": "How an input's effect unfolds. It starts after a delay of b steps, is "
    "spread over s more by the numerator, and with a denominator of order r then dies away.",
    "impulse response": "What a rise of 1 in the input, for one step, does at each later step.",
    "step response": "What a lasting rise of 1 in the input has done by each later step.",
    "gain": "What a lasting rise of 1 in the input does to the series in the end.",
    "noise model": "The ARIMA model for what the inputs leave unexplained. The effects' intervals "
    "are right only if its residuals pass.",
    "feedback": "The input responds to the series, as advertising follows sales. Cause and effect "
    "are then mixed in the estimates.",
    "cross-correlation": "How strongly one column goes with another so many steps later, for "
    "whatever reason. The band holds 95% of those of unrelated columns.",
    "inverse correlation": "Minus the correlation between two columns so many steps apart, once "
    "every other value of every column is allowed for. It is zero for an indirect link, as "
    "between ice cream and sunburn given the weather, and past the autoregression's order.",
    "coverage": "The share of actual values that fell inside the forecast interval.",
}

TERM_PATTERN = re.compile(
    r"(?<![\w-])(" + "|".join(sorted(GLOSSARY, key=len, reverse=True)) + r")(?![\w\[-])",
    re.IGNORECASE,
)
