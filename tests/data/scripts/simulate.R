# Writes tests/data/simulated/. Each series has the structure of one that may not be redistributed.

source("tests/data/scripts/common.R")
set.seed(1970)

noise <- function(n, ar = 1, ma = 1, sd = 1) {
  shocks <- filter(rnorm(n + 600, sd = sd), ma, sides = 1)[-(1:100)]
  tail(divided(shocks, c(-ar[-1], 0)), n)
}
months <- function(first, n) format(seq(as.Date(first), by = "month", length.out = n), "%Y-%m")
save_table <- function(name, ...) {
  write.csv(data.frame(...), simulated(name), quote = FALSE, row.names = FALSE, na = "")
}

# Series whose likelihood has a ridge, several peaks, or its peak on the unit circle.
hard <- list(
  white = noise(120),
  short = noise(24, c(1, -0.5)),
  short_seasonal = noise(40, at_lags(12, -1), at_lags(12, -0.5)),
  near_unit_ar = noise(200, c(1, -0.99)),
  near_unit_ma = noise(150, ma = c(1, -0.98)),
  cancelling = noise(200, c(1, -0.9), c(1, -0.8)),
  sharp_cycle = noise(250, c(1, -1.6, 0.98), c(1, 0.4)),
  alternating = noise(100, c(1, 0.95), c(1, 0.5)),
  fixed_season = 3 * sin(pi * (1:144) / 6) + (1:144) / 20 + noise(144, c(1, -0.4)),
  twice_summed = cumsum(cumsum(noise(120, ma = c(1, -0.7)))),
  heavy_tails = cumsum(rt(150, 2)),
  counts = rpois(180, exp(noise(180, c(1, -0.7), sd = 0.4))),
  daily = noise(364, product(c(1, -0.6), at_lags(7, -0.97)), at_lags(7, -0.7)),
  hourly = noise(600, product(c(1, -1.2, 0.4), at_lags(24, -0.9)), at_lags(24, -0.5)),
  long = noise(1000, c(1, -1.3, 0.6), c(1, -0.5, 0.3))
)
save_table("hard", lapply(hard, function(y) round(y, 3)[1:1000]))

# As Box and Jenkins's series M: a wandering input, far from zero, that acts after three steps.
lead <- 10 + cumsum(noise(200, ma = c(1, -0.45), sd = 0.28))
sales <- divided(4.7 * lagged(lead, 3), 0.72) + cumsum(0.03 + noise(200, ma = c(1, -0.6), sd = 0.22))
save_table("indicator", t = 1:150, lead = round(tail(lead, 150), 2), sales = round(tail(sales, 150), 1))

# As Box and Tiao's ozone: a step, and effects that grow each year in summer and in winter.
at <- 1:216
summer <- (at - 1) %% 12 %in% 5:9
yearly <- function(on) divided(on * (at > 132), c(numeric(11), 1))
inputs <- cbind(step = at > 60, summer = yearly(summer), winter = yearly(!summer))
level <- 10 + 2 * summer + inputs %*% c(-1.3, -0.24, -0.08) +
  divided(noise(216, ma = product(c(1, 0.27), at_lags(12, -0.77)), sd = 0.8), c(numeric(11), 1))
save_table("policy", month = months("1955-01-01", 216), level = round(level, 2), inputs)

# As Lydia Pinkham's accounts: each year's advertising follows the last year's sales.
changes <- matrix(rnorm(240, sd = 100), 120)
for (t in 2:120) {
  changes[t, 1] <- changes[t, 1] - 0.3 * changes[t - 1, 1] + 0.6 * changes[t - 1, 2]
  changes[t, 2] <- changes[t, 2] + 0.5 * changes[t, 1] + 0.3 * changes[t - 1, 2]
}
accounts <- round(5000 + apply(tail(changes, 80), 2, cumsum))
save_table("feedback", year = 1901:1980, advertising = accounts[, 1], sales = accounts[, 2])

# Cleveland's three factors for the telephone movements.
factors <- product(at_lags(c(1, 3, 5), -c(0.188, 0.291, 0.18)), at_lags(12, -0.791),
                   at_lags(c(11, 18), -c(0.225, -0.229)))
save_table("three_factors", y = round(noise(215, factors), 3))
