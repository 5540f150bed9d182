#include <algorithm>

#include "base/per_thread.hpp"
#include "stock/rules/convolution.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stock/rules/convolution_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace stockade::stock::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// `chances` has a block of zeros on both sides. Four vectors of sums stay in registers over all
/// the atoms.
void add_up_shifts(const double* chances, std::size_t size, std::span<const Atom> atoms,
                   double* HWY_RESTRICT out) {
  const hn::CappedTag<double, 8> d;
  const std::size_t lanes = hn::Lanes(d);
  auto begin = atoms.begin();
  auto end = begin;
  for (std::size_t at = 0; at < size + atoms.back().place; at += 4 * lanes) {
    // The other atoms would only add zeros.
    while (begin->place + size <= at) ++begin;
    while (end != atoms.end() && end->place < at + 4 * lanes) ++end;
    auto first = hn::Zero(d);
    auto second = first;
    auto third = first;
    auto fourth = first;
    for (const Atom& atom : std::span(begin, end)) {
      const double* from = chances + at - atom.place;
      const auto chance = hn::Set(d, atom.chance);
      first = first + chance * hn::LoadU(d, from);
      second = second + chance * hn::LoadU(d, from + lanes);
      third = third + chance * hn::LoadU(d, from + 2 * lanes);
      fourth = fourth + chance * hn::LoadU(d, from + 3 * lanes);
    }
    hn::StoreU(first, d, out + at);
    hn::StoreU(second, d, out + at + lanes);
    hn::StoreU(third, d, out + at + 2 * lanes);
    hn::StoreU(fourth, d, out + at + 3 * lanes);
  }
}

}  // namespace stockade::stock::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stockade::stock {

HWY_EXPORT(add_up_shifts);

std::span<const double> convolve(std::span<const double> chances, std::span<const Atom> atoms) {
  constexpr std::size_t widest_block = 32;
  auto& padded = per_thread<std::vector<double>, struct KeptPadded>();
  auto& sums = per_thread<std::vector<double>, struct KeptSums>();
  const std::size_t count = chances.size() + atoms.back().place;
  padded.assign(widest_block, 0);
  padded.insert(padded.end(), chances.begin(), chances.end());
  padded.insert(padded.end(), widest_block, 0);
  sums.resize(std::max(sums.size(), count + widest_block));
  HWY_DYNAMIC_DISPATCH(add_up_shifts)(&padded[widest_block], chances.size(), atoms, sums.data());
  return {sums.data(), count};
}

}  // namespace stockade::stock
#endif
