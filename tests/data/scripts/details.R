# Writes tests/data/arima/details.json: estimates, standard errors, Ljung-Box and forecasts.

source("tests/data/scripts/common.R")

# The constant of a differenced model is a drift. Regressors are held at their last values.
case <- function(name, series, model, constant = FALSE, regressors = NULL) {
  y <- values_of(series)
  n <- length(y)
  lost <- n - length(differenced(y, model))
  x <- as.matrix(table_of(series$file)[pmin(1:(n + 12), n), regressors, drop = FALSE])
  # `arima`'s Hessian steps by 0.001, which is 15 standard errors of caffeine's drift and makes that
  # error half as large again. So a drift is estimated in thousandths.
  if (constant) x <- cbind(x, mean = if (lost) seq_len(n + 12) / lost / 1000 else 1)
  rows <- function(at) if (ncol(x)) x[at, , drop = FALSE]
  # The default kappa, the variance of the unknown start, shifts the likelihood by about 0.003.
  fit <- run_arima(y, model, xreg = rows(1:n), include.mean = FALSE, kappa = 1e9)
  stopifnot(fit$code == 0)
  fit$call$xreg <- rows(1:n)
  ahead <- predict(fit, 12, rows(n + 1:12))
  unit <- ifelse(names(fit$coef) == "mean" & lost > 0, 0.001, 1)
  list(
    name = name, series = series, model = model, constant = constant,
    regressors = as.list(regressors), coefficients = unit * fit$coef,
    std_errors = unit * sqrt(diag(fit$var.coef)),
    sigma2 = fit$sigma2, loglik = fit$loglik, aic = fit$aic,
    ljung_box_24 = if (!anyNA(y) && n > 24) {
      ljung_box(tail(fit$residuals, n - lost), sum(fit$arma[1:4]))
    },
    forecast = as.numeric(ahead$pred), forecast_se = as.numeric(ahead$se)
  )
}

AIRLINE <- "(0,1,1)(0,1,1)[12]"
airline <- function(...) series(example("airline"), "passengers", log = TRUE, ...)
fish <- function(...) series(example("recruitment"), "recruitment", ...)
drivers <- function(...) series(example("seatbelts"), "drivers", log = TRUE, ...)
retail <- function(kind, ...) series(RETAIL, kind, first = 180, log = TRUE, ...)
hard <- function(column) series(simulated("hard"), column)

save_results("arima/details", cases = list(
  case("airline", airline(), AIRLINE),
  case("airline with gaps", airline(gaps = c(20, 55:57, 100, 130)), AIRLINE),
  case("recruitment", fish(), "(2,0,0)", TRUE),
  case("gaps at both ends", fish(first = 120, gaps = c(1, 15, 16, 31, 111, 119, 120)), "(2,0,0)", TRUE),
  case("regressors", drivers(), "(1,0,1)(0,1,1)[12]", regressors = c("law", "log_petrol")),
  case("regressors and gaps", drivers(gaps = c(30, 90:95, 172, 191)), AIRLINE,
       regressors = c("law", "log_petrol")),
  case("a mean and a regressor", drivers(), "(1,0,0)(1,0,0)[12]", TRUE, "log_petrol"),
  case("drift", series(example("caffeine"), "caffeine"), "(1,1,0)(0,0,1)[5]", TRUE),
  case("seasonal drift", retail("Hardware stores"), "(2,0,0)(0,1,1)[12]", TRUE),
  case("seasonal autoregression", retail("Grocery stores"), "(2,1,0)(2,1,0)[12]"),
  case("quarters", retail("Book stores", sums = 3), "(0,1,1)(0,1,1)[4]"),
  case("two differences", hard("twice_summed"), "(0,2,1)"),
  case("short", hard("short"), "(1,0,0)", TRUE),
  case("near the unit circle", hard("sharp_cycle"), "(2,0,1)", TRUE),
  case("hours", hard("hourly"), "(2,0,0)(1,0,1)[24]"),
  case("long", hard("long"), "(2,0,2)", TRUE)
))
