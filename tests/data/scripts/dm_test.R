# Writes tests/data/inputs/dm_test.json: the test of equal accuracy. It needs the forecast package.

source("tests/data/scripts/common.R")
set.seed(1)

cases_of <- function(name, e1, e2, hs, power = 1) {
  e1 <- round(as.numeric(e1), 3)
  e2 <- round(as.numeric(e2), 3)
  lapply(hs, function(h) {
    test <- suppressWarnings(forecast::dm.test(e1, e2, h = h, power = power))
    list(name = name, e1 = e1, e2 = e2, h = h, power = power,
         statistic = unname(test$statistic), p = unname(test$p.value))
  })
}
overlapping <- function(n) arima.sim(list(ma = c(1, 1)), n)

save_results("inputs/dm_test", forecast = as.character(packageVersion("forecast")), cases = c(
  cases_of("independent", rnorm(40), 1.5 * rnorm(40), 1:2, power = 2),
  cases_of("overlapping", overlapping(30), 2 * overlapping(30), c(1:3, 12)),
  cases_of("few", rnorm(6), rnorm(6), 1:3),
  cases_of("negative variance", rep(c(1, 5), 5) + rnorm(10) / 5, rep(2, 10), 2)
))
