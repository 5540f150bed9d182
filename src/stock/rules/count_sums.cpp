#include "stock/rules/count_sums.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

#include "demand/series.hpp"

namespace stockade::stock {
namespace {

constexpr double most_intervals = 128;
constexpr double negligible_chance = 1e-13;
constexpr double negligible_smooth_chance = 1e-10;
/// In a deviation of a coarser sum. They move the stock by under 0.2% of that deviation.
constexpr double fewest_points = 10;
/// A smooth sum of so many periods has little left that a gamma does not.
constexpr double most_smooth_periods = 64;
/// In multiplications. Sums that take longer are smooth enough for a gamma.
constexpr std::size_t convolution_budget = 2'000'000;

/// For a distance of 0 to 1e15, without a call to the library.
std::int64_t nearest_count(double distance) {
  return (static_cast<std::int64_t>(2 * distance) + 1) / 2;
}

/// The largest whole number that divides every distance from `low`, or 0 if there is none.
double common_step(std::span<const double> values, double low, double high) {
  if (high - low > 1e15) return 0;
  std::int64_t step = 0;
  for (const double value : values) {
    const std::int64_t distance = nearest_count(value - low);
    if (std::abs(value - low - static_cast<double>(distance)) > 1e-9) return 0;
    if (step != 1) step = std::gcd(step, distance);
  }
  return static_cast<double>(step);
}

/// Without a branch on the values, as std::minmax has.
std::pair<double, double> extremes(std::span<const double> values) {
  double low = values.front();
  double high = low;
  for (const double value : values) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  return {low, high};
}

template <class Value>
std::span<Value> room_in(std::pmr::memory_resource& store, std::size_t count) {
  return {std::pmr::polymorphic_allocator<Value>(&store).allocate(count), count};
}

std::span<double> zeros_in(std::pmr::memory_resource& store, std::size_t count) {
  const std::span<double> values = room_in<double>(store, count);
  std::ranges::fill(values, 0);
  return values;
}

/// The tail at a stock that is lower by `distance`, with no chance in between.
Tail seen_from_below(const Tail& tail, double distance) {
  return {tail.chance, tail.shortage + distance * tail.chance,
          tail.shortage_integral + distance * (tail.shortage + distance * tail.chance / 2)};
}

}  // namespace

CountSum::CountSum(std::pmr::memory_resource& store) : store_(&store) {
  static constexpr double certain = 1;
  chances_ = {&certain, 1};
}

CountSum::CountSum(std::span<const double> values, std::pmr::memory_resource& store)
    : store_(&store) {
  const auto [low, high] = extremes(values);
  first_ = low - demand::sum_of(values) / static_cast<double>(values.size());
  step_ = common_step(values, low, high);
  rounded_ = step_ * most_intervals < high - low;
  if (rounded_) step_ = (high - low) / most_intervals;
  const std::span<double> chances = zeros_in(store, nearest_count((high - low) / step_) + 1);
  chances_ = chances;
  const double each = 1 / static_cast<double>(values.size());
  const double step = step_;
  if (!rounded_) {
    for (const double value : values) chances[nearest_count((value - low) / step)] += each;
    return;
  }
  for (const double value : values) {
    const double place = (value - low) / step;
    const auto below = std::min(static_cast<std::ptrdiff_t>(place), std::ssize(chances) - 2);
    const double upper_share = place - static_cast<double>(below);
    chances[below] += each * (1 - upper_share);
    chances[below + 1] += each * upper_share;
  }
}

std::vector<Atom> CountSum::atoms() const {
  std::vector<Atom> atoms;
  atoms.reserve(chances_.size());
  for (std::size_t place = 0; place < chances_.size(); ++place) {
    if (chances_[place] != 0) atoms.push_back({place, chances_[place]});
  }
  return atoms;
}

CountSum CountSum::plus(const CountSum& period, std::span<const Atom> its_atoms) const {
  const std::span<const double> chances = convolve(chances_, its_atoms);
  const double negligible = coarse_ ? negligible_smooth_chance : negligible_chance;
  const auto counts = [&](double chance) { return std::abs(chance) > negligible; };
  const auto begin = std::ranges::find_if(chances, counts);
  const auto end = std::find_if(chances.rbegin(), chances.rend(), counts).base();
  const std::span<double> kept = room_in<double>(*store_, end - begin);
  std::copy(begin, end, kept.begin());
  return period.with_chances(
      first_ + period.point(static_cast<std::size_t>(begin - chances.begin())), kept);
}

/// A point between two that stay is shared among four, by the weights of cubic interpolation.
CountSum CountSum::coarser() const {
  const std::span<double> chances = zeros_in(*store_, chances_.size() / 2 + 3);
  for (std::size_t index = 0; index < chances_.size(); ++index) {
    double* const below = &chances[index / 2 + 1];
    const double chance = chances_[index];
    if (index % 2 == 0) {
      below[0] += chance;
      continue;
    }
    below[-1] -= chance / 16;
    below[0] += chance * 9 / 16;
    below[1] += chance * 9 / 16;
    below[2] -= chance / 16;
  }
  CountSum sum = with_chances(first_ - 2 * step_, chances);
  sum.step_ *= 2;
  sum.coarse_ = true;
  return sum;
}

CountSum CountSum::with_chances(double first, std::span<const double> chances) const {
  CountSum sum = *this;
  sum.chances_ = chances;
  sum.first_ = first;
  sum.tails_ = {};
  return sum;
}

bool CountSum::is_smooth_over(double points) const {
  // A normal's second differences add up to about this.
  const double most = 1 / (points * points);
  if (static_cast<double>(chances_.size()) < 10 * points) return false;
  double roughness = std::abs(chances_.front()) + std::abs(chances_.back());
  for (std::size_t index = 2; index < chances_.size() && roughness <= most; ++index) {
    roughness += std::abs(chances_[index] - 2 * chances_[index - 1] + chances_[index - 2]);
  }
  return roughness <= most;
}

Tail CountSum::tail(double stock) const {
  if (point(chances_.size() - 1) <= stock) return {};
  const double place = std::max((stock - first_) / step_ + 1, 0.0);
  const std::size_t next = std::min(static_cast<std::size_t>(place), chances_.size() - 1);
  const std::size_t from_top = chances_.size() - 1 - next;
  if (tails_.size() <= from_top) extend_tails(from_top + 1);
  return seen_from_below(tails_[from_top], point(next) - stock);
}

void CountSum::extend_tails(std::size_t count) const {
  const std::size_t known = tails_.size();
  const double step = step_;
  Tail beyond = known > 0 ? tails_.back() : Tail{};
  Tail* const tails = known > 0 ? tails_.data() : room_in<Tail>(*store_, chances_.size()).data();
  tails_ = {tails, count};
  const double* const top = &chances_.back();
  for (std::size_t index = known; index < count; ++index) {
    beyond = seen_from_below(beyond, step);
    beyond.chance += *(top - index);
    tails[index] = beyond;
  }
}

double CountSum::chance_from(double stock) const {
  if (coarse_) return (shortage(stock - step_ / 2) - shortage(stock + step_ / 2)) / step_;
  return tail(stock - 1e-6 * step_).chance;
}

double CountSum::quantile(double level) const {
  std::size_t index = chances_.size() - 1;
  double above = 0;
  while (index > 0 && above + chances_[index] <= 1 - level + 1e-12) above += chances_[index--];
  // A rounded value may have lost some of its chance to the point below it.
  return point(rounded_ ? index + 1 : index);
}

CountSums::CountSums(std::span<const double> values, double longest, TargetKind kind) {
  sums_.emplace_back(store_);
  CountSum period(values, store_);
  std::vector<Atom> atoms = period.atoms();
  sums_.reserve(static_cast<std::size_t>(std::min(longest, most_smooth_periods)) + 2);
  for (std::size_t work = 0; !reaches(std::ceil(longest)) && work < convolution_budget;) {
    CountSum& last = sums_.back();
    // Smoothness comes slowly, so it is not looked for in every sum.
    const bool may_thin = kind == TargetKind::fill_rate && (!reaches(8) || sums_.size() % 4 == 1);
    if (may_thin && reaches(most_smooth_periods) && last.is_smooth_over(fewest_points / 2)) break;
    while (may_thin && last.is_smooth_over(2 * fewest_points)) {
      last = last.coarser();
      period = period.coarser();
      atoms = period.atoms();
    }
    work += last.size() * atoms.size();
    sums_.push_back(last.plus(period, atoms));
  }
}

const CountSum& CountSums::over(double periods) const {
  return sums_[static_cast<std::size_t>(std::max(periods, 0.0))];
}

}  // namespace stockade::stock
