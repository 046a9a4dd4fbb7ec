/* The operations of a model's graph that C and math.h lack. A generated file gets a copy of each
   paragraph below that it needs. */

/* Whether low <= x <= high. It is false for NaN. */
static inline int hx_within(double x, double low, double high) { return x >= low && x <= high; }

/* The lesser of two numbers. Unlike fmin, it passes on a NaN in the first. */
static inline double hx_min(double a, double b) { return b < a ? b : a; }

/* The greater of two numbers. Unlike fmax, it passes on a NaN in the first. */
static inline double hx_max(double a, double b) { return b > a ? b : a; }

/* (e^x - 1) / x, which is 1 at x = 0. */
static inline double hx_exprel(double x) { return fabs(x) < 1e-17 ? 1.0 : expm1(x) / x; }

/* log(1 + x) / x, which is 1 at x = 0. */
static inline double hx_logrel(double x) { return fabs(x) < 1e-17 ? 1.0 : log1p(x) / x; }

/* An entry of a table. An index beyond either end reads that end, and NaN reads the first entry. */
static inline double hx_lookup(const double* table, double size, double index) {
  const double kept = index < size ? index : size - 1.0;
  return index > 0.0 ? table[(long)kept] : table[0];
}

/* How far a limit is exceeded, as a share of its size, or 0 if that is within the tolerance. */
static inline double hx_excess(double share, double tolerance) {
  return share <= tolerance ? 0.0 : share;
}

/* A product in the chain rule. It is 0 if either factor is, even beside NaN or infinity. */
static inline double hx_chain(double a, double b) { return a == 0.0 || b == 0.0 ? 0.0 : a * b; }
