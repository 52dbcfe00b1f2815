# Writes tests/data/arima/maxima.json: the highest exact log-likelihood that `arima` reaches.

source("tests/data/scripts/common.R")
set.seed(1978)

# Near a unit root `arima` leaves out the values whose variance is huge, and so reports too high a
# likelihood. Its estimates are therefore scored by the normal density of the whole series.
density_at <- function(fit, w) {
  ar <- fit$model$phi
  ma <- fit$model$theta
  rho <- ARMAacf(ar, ma, max(length(w), length(ar), length(ma) + 1))
  seen <- which(!is.na(w))
  root <- chol(toeplitz(rho[seq_along(w)])[seen, seen])
  centre <- if ("intercept" %in% names(fit$coef)) fit$coef[["intercept"]] else 0
  z <- backsolve(root, w[seen] - centre, transpose = TRUE)
  -length(z) / 2 * (log(2 * pi * mean(z^2)) + 1) - sum(log(diag(root)))
}

# From least squares, from zero, and from random starts, with and without least squares first.
highest <- function(model, y) {
  o <- orders(model)
  w <- differenced(y, model)
  constant <- length(w) == length(y)
  stopifnot(constant || !anyNA(y))
  from <- function(method, init = NULL) tryCatch(suppressWarnings(density_at(
    run_arima(w, model, include.mean = constant, method = method, init = init, stationary = TRUE), w
  )), error = function(e) -Inf)
  sizes <- c(o$regular[-2], o$seasonal[-2])
  random <- function() c(runif(sum(sizes), -0.95, 0.95) / rep(sizes, sizes), rep(NA, constant))
  best <- max(from("CSS-ML"), from("ML"), replicate(4, from("CSS-ML", random())),
              replicate(8, from("ML", random())))
  stopifnot(is.finite(best))
  list(model = model, constant = constant, loglik = best)
}

case <- function(series, ...) {
  name <- paste(c(sub(".csv", "", basename(series$file)), series$column), collapse = ": ")
  if (!is.null(series$sums)) name <- paste0(name, ", quarterly")
  if (!is.null(series$first)) name <- paste0(name, ", to ", series$first)
  if (!is.null(series$gaps)) name <- paste0(name, ", with gaps")
  list(name = name, series = series, fits = lapply(c(...), highest, values_of(series)))
}

MODELS <- c(
  "(2,1,2)", "(1,0,1)(0,1,1)[12]", "(3,0,0)", "(2,1,2)(0,1,1)[12]", "(0,1,2)", "(3,1,0)(0,0,2)[12]",
  "(0,1,1)(0,1,1)[12]", "(1,0,1)", "(2,1,0)(1,1,0)[12]", "(2,0,0)(1,0,0)[12]", "(1,1,1)(1,0,1)[12]"
)
in_turn <- function(at) MODELS[(3 * at + 0:2) %% length(MODELS) + 1]
kinds <- names(table_of(RETAIL))[-1]

# Five years, to 2019, and through 2020; logs and levels by turns.
monthly <- lapply(seq_along(kinds), function(at) {
  first <- c(60, 180, 231)[at %% 3 + 1]
  case(series(RETAIL, kinds[at], first = first, log = at %% 2 == 0), in_turn(at))
})
quarterly <- lapply(seq(1, 28, 4), function(at) {
  case(series(RETAIL, kinds[at], sums = 3, log = TRUE), sub("12", "4", in_turn(at + 1)))
})
hard <- function(column, ...) case(series(simulated("hard"), column), ...)

save_results("arima/maxima", cases = c(monthly, quarterly, list(
  case(series(example("airline"), "passengers"), MODELS[c(1, 4, 10)]),
  case(series(example("caffeine"), "caffeine"), "(1,1,0)(0,0,1)[5]", "(2,0,1)(1,0,1)[5]", "(2,1,2)"),
  case(series(example("recruitment"), "recruitment"), "(2,1,2)", "(2,0,0)(1,0,1)[12]", "(1,0,3)"),
  case(series(example("recruitment"), "recruitment", gaps = c(2, 50:61, seq(100, 450, 25))),
       "(2,0,1)", "(2,0,0)(1,0,0)[12]"),
  case(series(example("gas_furnace"), "co2"), "(4,0,2)", "(0,0,4)", "(2,1,2)"),
  case(series(example("gas_furnace"), "gas_rate"), "(3,0,0)", "(3,0,2)", "(0,1,2)"),
  case(series(example("seatbelts"), "drivers", log = TRUE), MODELS[c(2, 4, 11)]),
  case(series(example("seatbelts"), "kms"), MODELS[c(1, 7, 11)]),
  case(series(example("seatbelts"), "log_petrol"), MODELS[c(1, 7, 8)]),
  hard("white", "(1,0,1)", "(0,1,1)", "(0,1,1)(0,1,1)[12]"),
  hard("short", "(1,0,1)", "(3,0,0)", "(1,1,1)"),
  hard("short_seasonal", "(0,1,1)(0,1,1)[12]", "(1,0,0)(1,1,0)[12]", "(1,0,0)(1,0,0)[12]"),
  hard("near_unit_ar", "(1,0,0)", "(2,0,1)", "(1,1,1)"),
  hard("near_unit_ma", "(0,0,1)", "(1,0,2)", "(0,1,2)"),
  hard("cancelling", "(1,0,1)", "(2,0,2)", "(1,1,1)"),
  hard("sharp_cycle", "(2,0,1)", "(2,1,2)", "(0,0,3)"),
  hard("alternating", "(1,0,1)", "(2,0,2)", "(0,1,2)"),
  hard("fixed_season", MODELS[c(2, 7, 11)]),
  hard("twice_summed", "(0,2,1)", "(1,1,1)", "(2,0,0)"),
  hard("heavy_tails", "(0,1,1)", "(2,1,2)", "(1,0,1)"),
  hard("counts", "(1,0,1)", "(0,0,2)", "(1,1,1)"),
  hard("daily", "(1,0,0)(1,0,1)[7]", "(1,0,1)(0,1,1)[7]", "(0,1,1)(2,1,0)[7]"),
  hard("hourly", "(2,0,0)(0,1,1)[24]", "(2,0,0)(1,0,1)[24]"),
  hard("long", "(2,0,2)", "(3,0,3)", "(2,1,2)")
)))
