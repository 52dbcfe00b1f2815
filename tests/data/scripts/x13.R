# Writes tests/data/inputs/x13_retail.json, the regressors beside it, and simulated/stores.csv.
# Its argument is the path of the X-13ARIMA-SEATS program.

source("tests/data/scripts/common.R")
X13 <- commandArgs(TRUE)[1]
AIRLINE <- "(0 1 1)(0 1 1)"
SIX <- "tdnolpyear lpyear easter[8]"

# Models the logs of y, which starts in 2005, and gives a reader of the files that X-13 saved.
run <- function(y, variables, model, period = 12) {
  stem <- tempfile()
  writeLines(c(
    sprintf("series{start=2005.1 period=%d data=(", period), y, ")}", "transform{function=log}",
    sprintf("regression{variables=(%s) save=rmx}", variables), sprintf("arima{model=%s}", model),
    "estimate{tol=1e-10 maxiter=5000 save=(est lks)}", "forecast{maxlead=36 save=fct}"
  ), paste0(stem, ".spc"))
  system2(X13, c(stem, "-s"), stdout = FALSE)
  function(kind) readLines(paste0(stem, ".", kind))
}
tabbed <- function(lines) read.delim(text = lines[-2], check.names = FALSE)
entry <- function(lines, key) trimws(sub("^[^:]*:", "", lines[startsWith(lines, paste0(key, ":"))]))

results <- function(saved) {
  # Regression rows are group, variable, estimate, error; ARMA rows have four labels first.
  rows <- Filter(function(row) length(row) > 3 && grepl("^[+-]0?\\.[0-9]", row[length(row) - 1]),
                 strsplit(trimws(saved("est")), "\t"))
  labels <- vapply(rows, function(row) paste(head(row, -2), collapse = "$"), "")
  numbers <- vapply(rows, function(row) as.numeric(tail(row, 2)), numeric(2))
  likelihood <- read.table(text = saved("lks"), row.names = 1)
  diagnostics <- saved("udg")
  PROGRAM <<- sprintf("X-13ARIMA-SEATS %s build %s", entry(diagnostics, "version"), entry(diagnostics, "build"))
  list(
    model = entry(diagnostics, "arimamdl"),
    coefficients = setNames(numbers[1, ] * ifelse(startsWith(labels, "MA$"), -1, 1), labels),
    std_errors = setNames(numbers[2, ], labels),
    loglik = likelihood["lnlkhd", 1], forecast_12 = tabbed(saved("fct"))$forecast[1:12]
  )
}

case <- function(name, column, variables, model = AIRLINE, first = 180, sums = 1) {
  y <- values_of(series(RETAIL, column, first = first, sums = sums))
  saved <- run(y, variables, model, 12 / sums)
  file <- if (!is.null(name)) sprintf("x13_%s_regressors.csv", name)
  if (!is.null(file)) {
    x <- tabbed(saved("rmx"))[-1]
    names(x) <- gsub("[^a-z0-9]", "", tolower(names(x)))
    month <- format(seq(as.Date("2005-01-01"), by = paste(sums, "months"), length.out = nrow(x)), "%Y-%m")
    write.csv(cbind(month, round(x, 8)), file.path("tests/data/inputs", file), quote = FALSE, row.names = FALSE)
  }
  c(list(column = column, months = first, months_in_a_step = sums, variables = variables, regressors = file),
    results(saved))
}

fits <- list(
  retail_td_holidays = case("retail_td_holidays", "Department stores", paste(SIX, "labor[8] thank[1]")),
  retail_td_easter8 = case(NULL, "Grocery stores", SIX),
  retail_td1_easter15 = case("retail_td1_easter15", "Shoe stores", "td1nolpyear lpyear easter[15]"),
  retail_td_easter8_shift = case(NULL, "Furniture stores", paste(SIX, "ls2008.sep"), "(2 1 0)(0 1 1)"),
  retail_td_2020 = case(NULL, "Beer, wine, and liquor stores",
                        "tdnolpyear lpyear ls2020.mar ao2020.apr tc2020.may", first = 231),
  retail_quarters = case("retail_quarters", "Family clothing stores", SIX, sums = 3)
)

# A series from X-13's estimates for the variety stores (x13.json), with its shift in April 2014.
set.seed(1976)
calendar <- as.matrix(table_of("tests/data/inputs/x13_retail_td_holidays_regressors.csv")[1:168, 2:9])
shocks <- filter(rnorm(168, sd = 0.026), at_lags(12, -0.76), sides = 1)[-(1:12)]
level <- divided(shocks, -product(c(1, 0.54, 0.4), c(1, -1), at_lags(12, -1))[-1]) + (1:156) / 200 +
  c(-0.3, -0.25, -0.1, -0.05, 0, 0, -0.05, 0, -0.05, 0, 0.1, 0.75) - 0.163 * (1:156 >= 112) +
  calendar[1:156, ] %*% c(-0.013, 0.002, -0.001, 0, 0.015, 0.018, 0.042, 0.101)
sales <- round(400 * exp(c(level)))
write.csv(data.frame(month = table_of(RETAIL)$month[1:156], sales), simulated("stores"), quote = FALSE, row.names = FALSE)
fits$stores <- results(run(sales, paste(SIX, "ls2014.apr"), "(2 1 0)(0 1 1)"))

# On this series X-13's estimates are `arima`'s, but its forecasts are up to 0.08% from those of
# `arima`'s exact filter. So R's are the reference.
x <- cbind(calendar, shift = 1:168 >= 112)
fit <- arima(log(sales), c(2, 1, 0), list(order = c(0, 1, 1), period = 12), x[1:156, ], kappa = 1e9,
             optim.control = list(reltol = 1e-12))
fits$stores$x13_forecast_12 <- fits$stores$forecast_12
fits$stores$forecast_12 <- exp(as.numeric(predict(fit, 12, x[157:168, ])$pred))

save_results("inputs/x13_retail", r = R.version.string, fits = fits)
