# What the scripts share. They need base R alone, and run from the project's root.

options(warn = 1)
PROGRAM <- R.version.string
RETAIL <- "tests/data/us_retail.csv"

example <- function(name) sprintf("services/example_data/%s.csv", name)
simulated <- function(name) sprintf("tests/data/simulated/%s.csv", name)
table_of <- function(file) read.csv(file, check.names = FALSE)

# A list is an array or, with names, an object. A named vector is an object. NA is null.
json <- function(x, indent = "") {
  if (is.null(x)) return("null")
  if (is.list(x)) {
    inner <- paste0(indent, " ")
    items <- vapply(x, json, "", inner)
  } else if (is.character(x)) {
    items <- sprintf('"%s"', x)
  } else {
    items <- ifelse(is.na(x), "null", if (is.logical(x)) tolower(x) else sprintf("%.10g", x))
  }
  named <- !is.null(names(x))
  if (!is.list(x) && !named && length(x) == 1) return(items)
  if (named) items <- sprintf('"%s": %s', names(x), items)
  body <- paste(items, collapse = ", ")
  if (is.list(x) && nchar(body) > 200) {
    body <- paste0("\n", paste0(inner, items, collapse = ",\n"), "\n", indent)
  }
  sprintf(if (named) "{%s}" else "[%s]", body)
}

save_results <- function(name, ...) {
  writeLines(json(list(program = PROGRAM, ...)), sprintf("tests/data/%s.json", name))
}

# A series is a file's column: its `first` values, their `sums` of so many, logs, then `gaps`,
# which count from 1. tests/analytics/arima/references.py reads the same description.
series <- function(file, column, ...) list(file = file, column = column, ...)

values_of <- function(series) {
  y <- as.numeric(na.omit(table_of(series$file)[[series$column]]))
  if (!is.null(series$first)) y <- head(y, series$first)
  if (!is.null(series$sums)) y <- colSums(matrix(y, series$sums))
  if (isTRUE(series$log)) y <- log(y)
  replace(y, series$gaps, NA)
}

# From "(p,d,q)" or "(p,d,q)(P,D,Q)[s]".
orders <- function(model) {
  n <- c(as.integer(regmatches(model, gregexpr("[0-9]+", model))[[1]]), 0, 0, 0, 1)
  list(regular = n[1:3], seasonal = n[4:6], period = n[7])
}

differenced <- function(x, model) {
  o <- orders(model)
  for (lag in rep(c(1, o$period), c(o$regular[2], o$seasonal[2]))) x <- diff(x, lag)
  x
}

# `arima`, run to a tight tolerance. With `stationary`, y is already differenced.
run_arima <- function(y, model, ..., stationary = FALSE) {
  o <- orders(model)
  keep <- c(1, !stationary, 1)
  arima(y, o$regular * keep, list(order = o$seasonal * keep, period = o$period), ...,
        optim.control = list(reltol = 1e-12, maxit = 1000))
}

ljung_box <- function(residuals, estimated) {
  test <- Box.test(residuals, 24, "Ljung-Box", estimated)
  c(statistic = unname(test$statistic), df = unname(test$parameter), p = test$p.value)
}

# Lag polynomials are whole: 1 - 0.7B is c(1, -0.7).
product <- function(...) {
  Reduce(function(a, b) c(tapply(outer(a, b), outer(seq_along(a), seq_along(b), "+"), sum),
                          use.names = FALSE), list(...))
}
at_lags <- function(lags, terms) replace(c(1, numeric(max(lags))), lags + 1, terms)
lagged <- function(x, lag) c(numeric(lag), x)[seq_along(x)]
divided <- function(x, rates) as.numeric(filter(x, rates, "recursive"))
