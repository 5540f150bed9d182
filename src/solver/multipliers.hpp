// A dual solution, stored for a warm start: the Lagrange multipliers m_eu of relaxation.hpp, which
// gives the notation and the source. Only the messages to tails are kept, since a forward pass
// computes those to heads from them.

#pragma once

#include <memory>
#include <vector>

#include "solver/graph.hpp"

namespace stockade::solver {

/// Any multipliers give a valid bound, so they are stored small: as floats, in units of `scale`.
class Multipliers {
 public:
  Multipliers() = default;
  /// All zero. `scale` is about the size of the graph's optimum.
  Multipliers(const Graph& graph, double scale);

  double scale() const { return scale_; }
  std::size_t bytes() const { return values_.size() * sizeof(float); }

  /// The multipliers of the tail's labels from `first` on.
  const float* of(EdgeId edge, Label first) const {
    return values_.data() + ((*origins_)[edge] + first);
  }

  /// Stores a message, in units of cost or of `scale`.
  void set(EdgeId edge, Range range, const double* message) {
    store(edge, range, message, 1 / scale_);
  }
  void set_scaled(EdgeId edge, Range range, const float* message) {
    store(edge, range, message, 1.0F);
  }

 private:
  template <class Real>
  void store(EdgeId edge, Range range, const Real* message, Real factor) {
    float* const out = values_.data() + ((*origins_)[edge] + range.low);
    // No useful multiplier nears the limit, and a huge one would drown costs in rounding errors.
    constexpr Real limit = 16;
    const Real base = message[0];
    const std::size_t count = range.size();
    for (std::size_t at = 0; at < count; ++at) {
      const Real multiplier = (message[at] - base) * factor;
      const Real capped = multiplier < limit ? multiplier : limit;
      out[at] = static_cast<float>(capped > -limit ? capped : -limit);
    }
  }

  std::shared_ptr<const std::vector<std::ptrdiff_t>> origins_;  ///< Where label 0 would stand.
  Aligned<float> values_;
  double scale_ = 1;
};

}  // namespace stockade::solver
