# Writes tests/data/inputs/simulated_inverse.json: the multivariate inverse correlations of
# differenced series, as multivariate_inverse.json defines them.

source("tests/data/scripts/common.R")

case <- function(name, columns, order) {
  fit <- ar.yw(ts(diff(as.matrix(table_of(simulated(name))[columns]))), FALSE, order)
  A <- function(j) if (j == 0) diag(2) else if (j > order) diag(0, 2) else -fit$ar[j, , ]
  covariance <- function(k) {
    Reduce(`+`, lapply(0:order, function(j) t(A(j)) %*% solve(fit$var.pred, A(j + k))))
  }
  scale <- sqrt(diag(covariance(0)))
  by_rows <- function(k) lapply(1:2, function(r) unname(covariance(k)[r, ] / scale[r] / scale))
  list(columns = columns, order = order, inverse_correlations = lapply(0:8, by_rows))
}

save_results(
  "inputs/simulated_inverse",
  indicator_differenced = case("indicator", c("lead", "sales"), 8),
  feedback_differenced = case("feedback", c("advertising", "sales"), 3)
)
