# Writes tests/data/inputs/transfers.json: transfer functions and interventions.

source("tests/data/scripts/common.R")

# Given its denominator, a transfer function is a regression. So `arima`'s likelihood is profiled
# over the `rates`, and the standard errors come from the Hessian in all the coefficients.
# `design` gives the undifferenced regressors for given rates.
case <- function(y, model, design, rates = NULL, constant = FALSE) {
  w <- differenced(y, model)
  given <- function(rates, ...) {
    x <- cbind(mean = if (constant) 1, differenced(design(rates), model))
    run_arima(w, model, xreg = x, include.mean = FALSE, method = "ML", stationary = TRUE, ...)
  }
  profile <- function(rates) given(rates)$loglik
  if (length(rates) == 1) {
    grid <- seq(-0.9, 0.9, 0.1) + 0.005
    near <- grid[which.max(sapply(grid, profile))]
    rates[] <- optimize(profile, near + c(-0.09, 0.09), maximum = TRUE, tol = 1e-7)$maximum
  } else if (length(rates)) {
    rates <- optim(rates, profile, control = list(fnscale = -1, reltol = 1e-10))$par
  }
  fit <- given(rates)
  own <- seq_along(fit$coef)
  all <- c(fit$coef, rates)
  loss <- function(b) -given(b[-own], fixed = b[own], transform.pars = FALSE)$loglik
  steps <- 0.01 * c(sqrt(diag(fit$var.coef)), rep(0.01, length(rates)))
  list(
    model = model, n_used = length(w), coefficients = all,
    std_errors = sqrt(diag(solve(optimHess(all, loss, control = list(ndeps = steps))))),
    sigma2 = fit$sigma2, loglik = fit$loglik,
    ljung_box_24 = ljung_box(fit$residuals, sum(fit$arma[1:4]))
  )
}

# The first values, which lack an input, are dropped. The filter's state before the rest is
# estimated, by a free regressor for each rate.
driven <- function(y, x, lags, model, rates) {
  kept <- -seq_len(max(lags))
  design <- function(rates) {
    weights <- sapply(lags, function(lag) divided(lagged(x, lag)[kept], rates))
    starts <- sapply(seq_along(rates), function(at) divided(seq_along(y[kept]) == at, rates))
    names <- c(paste0("w", seq_along(lags) - 1), c("start", "start2")[seq_along(rates)])
    `colnames<-`(cbind(weights, starts), names)
  }
  case(y[kept], model, design, rates, constant = TRUE)
}

indicator <- table_of(simulated("indicator"))
furnace <- table_of(example("gas_furnace"))
policy <- table_of(simulated("policy"))
restaurants <- table_of(example("restaurants"))

lockdown <- function(rate) {
  pulse <- function(month) as.numeric(restaurants$month == month)
  cbind(`pulse_2020-03` = pulse("2020-03"), `pulse_2020-12` = pulse("2020-12"),
        `pulse_2020-04` = pulse("2020-04"), `decay_2020-04` = divided(pulse("2020-04"), rate))
}
AIRLINE <- "(0,1,1)(0,1,1)[12]"

save_results(
  "inputs/transfers",
  indicator = driven(indicator$sales, indicator$lead, 3, "(0,1,1)", c(delta1 = 0)),
  two_rates = driven(furnace$co2, furnace$gas_rate, 3:5, "(2,0,0)", c(delta1 = 0.5, delta2 = 0)),
  lockdown = case(log(restaurants$sales), AIRLINE, lockdown, c(`decay_2020-04_d1` = 0)),
  lockdown_held = case(log(restaurants$sales), AIRLINE, function(none) lockdown(0.7)),
  policy = case(policy$level, "(0,0,1)(0,1,1)[12]", function(none) as.matrix(policy[3:5]))
)
