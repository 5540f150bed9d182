#include <algorithm>
#include <vector>

#include "base/per_thread.hpp"
#include "solver/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/kernels_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace stockade::solver::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, lanes>;
using Vector = hn::Vec<Tag>;
constexpr Tag d;
constexpr std::size_t width = hn::MaxLanes(d);

double add_rows(const double* unary, const double* rows, std::size_t count, std::size_t stride,
                double* sum) {
  Vector least = hn::Set(d, infinity);
  for (std::size_t at = 0; at < stride; at += width) {
    Vector total = hn::LoadU(d, unary + at);
    for (std::size_t row = 0; row < count; ++row) total += hn::LoadU(d, rows + row * stride + at);
    hn::StoreU(total, d, sum + at);
    least = hn::Min(least, total);
  }
  return hn::GetLane(hn::MinOfLanes(d, least));
}

void add_line(const double* line, std::size_t count, double* sums) {
  std::size_t at = 0;
  for (; at + width <= count; at += width)
    hn::StoreU(hn::LoadU(d, sums + at) + hn::LoadU(d, line + at), d, sums + at);
  for (; at < count; ++at) sums[at] += line[at];
}

std::size_t place_of_least(const double* values, std::size_t count) {
  if (count < width) return std::min_element(values, values + count) - values;
  // The last vector overlaps the one before it.
  const std::size_t last = count - width;
  Vector least = hn::LoadU(d, values + last);
  for (std::size_t at = 0; at < last; at += width)
    least = hn::Min(least, hn::LoadU(d, values + at));
  least = hn::MinOfLanes(d, least);
  for (std::size_t at = 0;; at = std::min(at + width, last)) {
    const auto lane = hn::FindFirstTrue(d, hn::LoadU(d, values + at) == least);
    if (lane >= 0) return at + lane;
    if (at == last) return 0;
  }
}

double count_up_to(const double* values, std::size_t count, double limit) {
  std::size_t found = 0;
  for (std::size_t at = 0; at < count; at += width)
    found += hn::CountTrue(d, hn::LoadU(d, values + at) <= hn::Set(d, limit));
  return static_cast<double>(found);
}

void remove_above(const double* values, std::size_t count, double limit, double* unary) {
  for (std::size_t at = 0; at < count; at += width) {
    hn::StoreU(hn::IfThenElse(hn::LoadU(d, values + at) > hn::Set(d, limit), hn::Set(d, infinity),
                              hn::LoadU(d, unary + at)),
               d, unary + at);
  }
}

void weigh_belief(const double* sum, double least, double weight, const double* message,
                  std::size_t stride, double* out) {
  for (std::size_t at = 0; at < stride; at += width) {
    const Vector excess = hn::Set(d, weight) * (hn::LoadU(d, sum + at) - hn::Set(d, least));
    hn::StoreU(hn::Min(excess - hn::LoadU(d, message + at), hn::Set(d, big_m)), d, out + at);
  }
}

/// The running minimum within one vector, by doubling.
template <int Direction, int Reach = 1>
HWY_INLINE Vector scan(Vector values) {
  if constexpr (Reach >= width) {
    return values;
  } else {
    const hn::RebindToSigned<Tag> di;
    const auto from =
        hn::Min(hn::Max(hn::Iota(di, -Direction * Reach), hn::Zero(di)), hn::Set(di, width - 1));
    return scan<Direction, 2 * Reach>(
        hn::Min(values, hn::TableLookupLanes(values, hn::IndicesFromVec(d, from))));
  }
}

/// Writes the running minimum with the labels up (1) or down (-1), and returns the last one.
template <int Direction>
HWY_INLINE Vector run_minimum(const double* in, std::size_t stride, double* out) {
  const hn::RebindToSigned<Tag> di;
  const auto last_lane = hn::IndicesFromVec(d, hn::Set(di, Direction > 0 ? width - 1 : 0));
  Vector carry = hn::Set(d, big_m);
  for (std::size_t done = 0; done < stride; done += width) {
    const std::size_t at = Direction > 0 ? done : stride - width - done;
    const Vector running = scan<Direction>(hn::LoadU(d, in + at));
    hn::StoreU(hn::Min(running, carry), d, out + at);
    carry = hn::Min(hn::TableLookupLanes(running, last_lane), carry);
  }
  return carry;
}

template <int Direction>
HWY_INLINE void keep_undominated_toward(double* unary, std::size_t count) {
  const hn::RebindToSigned<Tag> di;
  const auto last_lane = hn::IndicesFromVec(d, hn::Set(di, Direction > 0 ? width - 1 : 0));
  const auto earlier =
      hn::Min(hn::Max(hn::Iota(di, -Direction), hn::Zero(di)), hn::Set(di, width - 1));
  const auto is_first = hn::RebindMask(d, earlier == hn::Iota(di, 0));
  Vector carry = hn::Set(d, infinity);
  std::size_t done = 0;
  for (; done + width <= count; done += width) {
    double* const cells = unary + (Direction > 0 ? done : count - width - done);
    const Vector costs = hn::LoadU(d, cells);
    const Vector running = scan<Direction>(costs);
    const Vector before =
        hn::Min(carry, hn::TableLookupLanes(running, hn::IndicesFromVec(d, earlier)));
    hn::StoreU(hn::IfThenElse(costs < hn::IfThenElse(is_first, carry, before), costs,
                              hn::Set(d, infinity)),
               d, cells);
    carry = hn::Min(hn::TableLookupLanes(running, last_lane), carry);
  }
  for (double least = hn::GetLane(carry); done < count; ++done) {
    double& cell = unary[Direction > 0 ? done : count - 1 - done];
    const double cost = cell;
    cell = cost < least ? cost : infinity;
    least = std::min(least, cost);
  }
}

void keep_undominated(double* unary, std::size_t count, int direction) {
  direction > 0 ? keep_undominated_toward<1>(unary, count)
                : keep_undominated_toward<-1>(unary, count);
}

double* scratch(std::size_t count) {
  auto& cells = per_thread<std::vector<double>, struct KeptCells>();
  if (cells.size() < count) cells.resize(count);
  return cells.data();
}

void prefix_min(const double* in, std::size_t in_stride, std::size_t shift, std::size_t out_stride,
                double* out) {
  if (shift == 0) {
    const Vector least = run_minimum<1>(in, in_stride, out);
    for (std::size_t at = in_stride; at < out_stride; at += width) hn::StoreU(least, d, out + at);
    return;
  }
  double* const running = scratch(in_stride + width);
  hn::StoreU(run_minimum<1>(in, in_stride, running), d, running + in_stride);
  for (std::size_t at = 0; at < out_stride; at += width) {
    hn::StoreU(hn::LoadU(d, running + std::min(at + shift, in_stride)), d, out + at);
  }
}

void suffix_min(const double* in, std::size_t in_stride, std::size_t shift, std::size_t out_stride,
                double* out) {
  double* const running = scratch(in_stride + 2 * width) + width;
  hn::StoreU(run_minimum<-1>(in, in_stride, running), d, running - width);
  hn::StoreU(hn::Set(d, big_m), d, running + in_stride);
  for (std::size_t at = 0; at < out_stride; at += width) {
    const std::size_t from = std::min(at + width - std::min(shift, at + width), in_stride + width);
    hn::StoreU(hn::LoadU(d, running - width + from), d, out + at);
  }
}

/// Several vectors at once, so that their chains of minima overlap.
template <std::size_t Vectors>
HWY_INLINE void min_plus_strip(std::span<const MatrixBlock> blocks, std::size_t at, double* out) {
  Vector best[Vectors];
#pragma GCC unroll 5
  for (std::size_t part = 0; part < Vectors; ++part) best[part] = hn::Set(d, big_m);
  for (const auto& [in, count, lines] : blocks) {
    const double* line = lines.first + at;
    for (std::size_t row = 0; row < count; ++row, line += lines.step) {
      const Vector value = hn::Set(d, in[row]);
#pragma GCC unroll 5
      for (std::size_t part = 0; part < Vectors; ++part) {
        best[part] = hn::Min(best[part], value + hn::LoadU(d, line + part * width));
      }
    }
  }
#pragma GCC unroll 5
  for (std::size_t part = 0; part < Vectors; ++part)
    hn::StoreU(best[part], d, out + at + part * width);
}

void min_plus(std::span<const MatrixBlock> blocks, std::size_t out_stride, double* out) {
  for (std::size_t at = 0; at < out_stride;) {
    const std::size_t left = (out_stride - at) / width;
    // Strips of four vectors, but five where one would be left alone with nothing to overlap.
    const std::size_t vectors = left == 5 ? 5 : std::min<std::size_t>(left, 4);
    if (vectors == 1) min_plus_strip<1>(blocks, at, out);
    if (vectors == 2) min_plus_strip<2>(blocks, at, out);
    if (vectors == 3) min_plus_strip<3>(blocks, at, out);
    if (vectors == 4) min_plus_strip<4>(blocks, at, out);
    if (vectors == 5) min_plus_strip<5>(blocks, at, out);
    at += vectors * width;
  }
}

void min_plus_tile(const double* values, const double* const* lines, std::size_t count,
                   double* best) {
  for (std::size_t at = 0; at < tile; at += width) {
    Vector least = hn::LoadU(d, best + at);
    for (std::size_t row = 0; row < count; ++row) {
      least = hn::Min(least, hn::Set(d, values[row]) + hn::LoadU(d, lines[row] + at));
    }
    hn::StoreU(least, d, best + at);
  }
}

bool improves_tile(double value, const double* line, const double* best) {
  auto below = hn::FirstN(d, 0);
  for (std::size_t at = 0; at < tile; at += width) {
    below = hn::Or(below, hn::Set(d, value) + hn::LoadU(d, line + at) < hn::LoadU(d, best + at));
  }
  return !hn::AllFalse(d, below);
}

const Kernels* target_kernels() {
  static constexpr Kernels all{add_rows,     add_line,         place_of_least, count_up_to,
                               remove_above, keep_undominated, weigh_belief,   prefix_min,
                               suffix_min,   min_plus,         min_plus_tile,  improves_tile};
  return &all;
}

}  // namespace stockade::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stockade::solver {

HWY_EXPORT(target_kernels);

const Kernels& kernels() { return *HWY_DYNAMIC_DISPATCH(target_kernels)(); }

}  // namespace stockade::solver
#endif
