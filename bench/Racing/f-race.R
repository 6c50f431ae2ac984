# Replays F-Race with irace's own test and its defaults: a first test after 5 instances, then one after each, at 95%.
# Arguments: a file of doubles, the instances and the settings of each table in it. A table is stored row by row.
# For each table it prints, for each setting, the instances that it ran: negative if it was dropped.
arguments <- commandArgs(trailingOnly = TRUE)
instances <- as.integer(arguments[2])
settings <- as.integer(arguments[3])
first_test <- 5
confidence <- 0.95

# Between two settings irace also computes an interval, which is slow and matters only if the test is significant.
surely_undecided <- function(one, other) {
  any(one < other) && any(other < one) && wilcox.test(one, other, paired = TRUE)$p.value >= 1 - confidence
}

race <- function(table) {
  alive <- rep(TRUE, settings)
  ran <- rep(0, settings)
  for (seen in first_test:instances) {
    left <- which(alive)
    ran[left] <- seen
    results <- table[1:seen, , drop = FALSE]
    if (length(left) > 2 || !surely_undecided(results[, left[1]], results[, left[2]])) {
      alive <- irace:::aux_friedman(results, alive, left, confidence)$alive
    }
    if (sum(alive) == 1) break
  }
  ifelse(alive, ran, -ran)
}

input <- file(arguments[1], "rb")
while (length(values <- readBin(input, "double", instances * settings)) > 0) {
  cat(suppressWarnings(race(matrix(values, instances, settings, byrow = TRUE))), "\n")
}
close(input)
