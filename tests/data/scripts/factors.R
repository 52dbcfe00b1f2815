# Writes tests/data/arima/factors.json: the steps of Cleveland's Tables 2 to 5, and joint fits of
# his three factors, on a series simulated from them.

source("tests/data/scripts/common.R")

y <- table_of(simulated("three_factors"))$y
LAGS <- list(c(1, 3, 5), 12, c(11, 18))
TRUTH <- c(ar1 = 0.188, ar3 = 0.291, ar5 = 0.18, ar12 = 0.791, ar11 = 0.225, ar18 = -0.229)

polynomial <- function(a, factors = LAGS) {
  do.call(product, c(1, lapply(factors, function(lags) at_lags(lags, -a[paste0("ar", lags)]))))
}
filtered <- function(...) as.numeric(na.omit(filter(y, polynomial(...), sides = 1)))

step <- function(factors, order = 24) {
  e <- filtered(TRUTH, factors)
  written <- vapply(factors, function(lags) sprintf("ar[%s]", paste(lags, collapse = ",")), "")
  list(
    model = if (length(factors)) paste(written, collapse = " "),
    coefficients = if (length(factors)) TRUTH[paste0("ar", unlist(factors))],
    iacf_order = order, variance = mean((e - mean(e))^2),
    acf = c(acf(e, 24, plot = FALSE)$acf)[-1], pacf = c(pacf(e, 24, plot = FALSE)$acf),
    iacf = unname(ARMAacf(ma = -ar.yw(e, FALSE, order)$ar, lag.max = order)[1 + 1:24])
  )
}

# `arima` has two factors at most, so it is given their product.
loglik <- function(a) {
  ar <- -polynomial(a)[-1]
  if (min(Mod(polyroot(c(1, -ar)))) <= 1) return(-1e9)
  run_arima(y, "(35,0,0)", include.mean = FALSE, fixed = ar, transform.pars = FALSE, method = "ML")$loglik
}
best <- function(score) optim(TRUTH, score, method = "BFGS", control = list(fnscale = -215, reltol = 1e-13))
exact <- best(loglik)
conditional <- best(function(a) -215 / 2 * log(sum(filtered(a)^2)))

save_results(
  "arima/factors",
  table2 = step(list(), 36), table3 = step(LAGS[2]), table4 = step(LAGS[1:2]), table5 = step(LAGS),
  joint = list(ml = unname(exact$par), loglik = exact$value, css = unname(conditional$par))
)
