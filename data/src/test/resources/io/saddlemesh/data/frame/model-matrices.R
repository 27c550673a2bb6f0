# Writes model-matrices.txt from the invented table rows.csv: Rscript model-matrices.R
# A line has a formula, its number of rows and its term labels, and then for each column of R's
# model matrix its name, its term and the sum of its entries times the square roots of 1, 2, 3...
library(splines)
invisible(Sys.setlocale("LC_COLLATE", "C"))
rows <- read.csv("rows.csv", check.names = FALSE)
sides <- r"(1
x + a + b
a * b * x
x:a
a:b
a:b - 1
0 + x + a + b
-1 + x:a + b
x + x:a + a:b - 1
b:a + a
b:z + b:z:flag - 1
0 + factor(k):x + b:factor(k)
a + a:b + z:b
x:z + x:a
x:z:b + x:a
(x + a + b)^2
(x + a + b + z)^3 - a:b - x:z:b
(x + z):(a + b)
a * (x + z) - a
x + z - z
a - 1 + 1
a - 0
flag * x
flag - 1
factor(k) * a
factor(k):factor(`two words`):x
code + `two words`
relevel(factor(k), ref = '10') + relevel(factor(a), 3)
factor(a, levels = c('mid', 'low')) + factor(k, c(10, 1, 2), labels = c("p", "q", "p"))
cut(x, c(0, 45, 60, Inf)) * b
cut(z, breaks = c(-Inf, -0.5, 0, 1.2345, 1e4), right = FALSE)
cut(`two words`, c(0, 2, 5), include.lowest = TRUE) + cut(k, c(1, 2, 1e5), right = FALSE, include.lowest = TRUE)
cut(x, c(20, 50.01, 50.02, 80)) + cut(z, c(-9, 0, 9), labels = c('neg', 'pos'))
I((x-55)^2/100) + I(-z^2) + I(2^-z) + I(x*1e5) + I(x*0.0001+100000-123456.50)
log(x) + log(z + 0.05) + log(x, base = 2) + sqrt(abs(z)) + exp(z/10)
I(z %% 2) + I(z %/% -2) + pmin(x, 50, 40 + z) + pmax(z, 0)
I(x > 50 & z > 0) + I(x > 50 | a == 'low')
I(!a %in% c('low', 'mid')) + I(k %in% 1:2) + I(z %in% c(NA, 0))
is.na(z) + ifelse(is.na(z), 0, z) + I(z^0 + k)
ifelse(x < 40, 'young', ifelse(x < 60, b, 'old')) + (k != 2) + I(code == '7')
ns(x, knots = c(40, 60), Boundary.knots = c(30, 70)) * b
ns(z, Boundary.knots = c(-2, 2)) + ns(log(x), knots = 4, Boundary.knots = c(3.2, 4.3)) - 1
x + offset(log(k)) + offset(z))"
lines <- sapply(strsplit(sides, "\n")[[1]], function(side) {
  text <- paste("y ~", side)
  frame <- suppressWarnings(model.frame(as.formula(text), rows, drop.unused.levels = TRUE))
  x <- model.matrix(terms(frame), frame)
  sums <- sprintf("%.12g", colSums(x * sqrt(seq_len(nrow(x)))))
  columns <- paste(colnames(x), attr(x, "assign"), sums, sep = ";")
  paste(c(text, nrow(x), paste(labels(terms(frame)), collapse = ";"), columns), collapse = "\t")
})
writeLines(lines, "model-matrices.txt")
