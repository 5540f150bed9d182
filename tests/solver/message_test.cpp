#include "solver/message.hpp"

#include <gtest/gtest.h>

#include <optional>

#include "random_problem.hpp"
#include "simd_targets.hpp"

namespace stockade::solver {
namespace {

/// One message over a random edge, with or without a table.
struct MessageCase {
  explicit MessageCase(unsigned seed) {
    Dice dice(seed);
    const int labels = dice.pick({3, 9, 20, 45, 45, 110, 300});
    tail = {dice.between(0, labels / 3), dice.between(labels / 2, labels)};
    head = {tail.low + dice.between(0, labels / 6), tail.high + dice.between(0, labels / 3)};
    toward = dice.pick({End::tail, End::head});
    if (dice.chance(0.75)) edge.cost = costs.add(dice, labels, 0);
    if (edge.cost != order && dice.chance(0.7)) {
      const Range wider{0, 2 * labels};
      const TableLayout layout(costs, edge.cost, wider, wider);
      cells.resize(layout.room());
      edge.table = &table.emplace(costs, edge.cost, layout, cells.data());
    }
    in.assign(padded(from().size()), big_m);
    const double slope = dice.real(0, 0.4) * (toward == End::head ? -1 : 1);
    const double noise = dice.pick({0.0, 0.1, 3.0});
    for (std::size_t at = 0; at < from().size(); ++at) {
      const bool is_end = at == 0 || at + 1 == from().size();
      if (is_end || dice.chance(0.9))
        in[at] = slope * static_cast<double>(at) + dice.real(0, noise);
    }
  }

  Range from() const { return toward == End::head ? tail : head; }
  Range to() const { return toward == End::head ? head : tail; }

  std::vector<double> sent() const {
    std::vector<double> out(padded(to().size()));
    send_message(kernels(), costs, edge, {toward, from(), in.data(), to(), out.data()});
    out.resize(to().size());
    return out;
  }

  std::vector<double> expected() const {
    std::vector<double> out(to().size(), infinity);
    for (Label sender = from().low; sender <= from().high; ++sender) {
      for (Label receiver = to().low; receiver <= to().high; ++receiver) {
        const Label first = toward == End::head ? sender : receiver;
        const Label second = toward == End::head ? receiver : sender;
        if (edge.cost == order && first > second) continue;
        const double cost = edge.cost == order ? 0 : costs.at(edge.cost, first, second);
        out[receiver - to().low] =
            std::min(out[receiver - to().low], in[sender - from().low] + cost);
      }
    }
    return out;
  }

  RandomCosts costs;
  std::vector<double> cells;
  std::optional<CostTable> table;
  Edge edge;
  Range tail;
  Range head;
  End toward;
  std::vector<double> in;
};

TEST(Message, EqualsThePlainMinimumOnEverySimdTarget) {
  for (unsigned seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    const MessageCase message(seed);
    const std::vector<double> expected = message.expected();
    on_each_simd_target([&] { ASSERT_EQ(message.sent(), expected); });
  }
}

TEST(Message, IsTheSameWithoutStoringItsDiagonals) {
  int streamed = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const MessageCase message(seed);
    if (message.edge.cost == order) continue;
    const TableLayout layout(message.costs, message.edge.cost, message.tail, message.head);
    if (layout.by_cell) continue;
    ++streamed;
    const std::vector<double> expected = message.expected();
    on_each_simd_target([&] {
      std::vector<double> out(padded(expected.size()));
      streamed_min_plus(
          kernels(), message.costs, message.edge.cost, layout,
          {message.toward, message.from(), message.in.data(), message.to(), out.data()});
      out.resize(expected.size());
      ASSERT_EQ(out, expected);
    });
  }
  EXPECT_GT(streamed, 50);
}

TEST(Kernels, ScanRowsOfAnyLengthAsPlainLoopsDo) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const int direction = dice.pick({1, -1});
    std::vector<double> row(dice.between(1, 40));
    for (int at = 0; at < std::ssize(row); ++at)
      row[at] = dice.chance(0.1) ? infinity : dice.between(0, 6) - direction * at;
    std::vector<double> undominated = row;
    double least = infinity;
    for (std::size_t step = 0; step < row.size(); ++step) {
      const std::size_t at = direction > 0 ? step : row.size() - 1 - step;
      if (row[at] >= least) undominated[at] = infinity;
      least = std::min(least, row[at]);
    }
    on_each_simd_target([&] {
      ASSERT_EQ(kernels().place_of_least(row.data(), row.size()),
                std::ranges::find(row, least) - row.begin());
      std::vector<double> kept = row;
      kernels().keep_undominated(kept.data(), kept.size(), direction);
      ASSERT_EQ(kept, undominated);
    });
  }
}

}  // namespace
}  // namespace stockade::solver
