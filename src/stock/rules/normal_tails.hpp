// What NormalSum::tail() gives, for several normals at once. The service of a large plan takes tens
// of millions of them. The standard tail Q and density f come from a Taylor series about the
// nearest point z of a table: with He the Hermite polynomials, f(z + d) = f(z) sum over n of
// He_n(z) (-d)^n / n!, and Q loses the integral of that. Both are right to 1e-13 of themselves, and
// are taken as 0 beyond 9 deviations, where Q is 1e-19.

#pragma once

#include <array>
#include <cstddef>

#include "stock/rules/demand_sum.hpp"

namespace stockade::stock {

class NormalTails {
 public:
  static constexpr std::size_t most = 16;
  using Row = std::array<double, most>;

  NormalTails() { variances_.fill(1); }

  /// The variance is above 0.
  void ask(double variance, double stock) {
    variances_.at(count_) = variance;
    stocks_[count_++] = stock;
  }
  void evaluate();
  /// In the order of asking.
  Tail operator[](std::size_t at) const { return {chances_[at], shortages_[at], integrals_[at]}; }

 private:
  std::size_t count_ = 0;
  Row variances_;
  Row stocks_{};
  Row chances_;
  Row shortages_;
  Row integrals_;
};

}  // namespace stockade::stock
