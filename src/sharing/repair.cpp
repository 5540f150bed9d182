#include "sharing/repair.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "base/disjoint_sets.hpp"

namespace stockade::sharing {
namespace {

/// M starts this share above the price, and doubles that lead until the last.
constexpr double first_lead = 0.004;
constexpr double last_lead = 1e5;
/// Each pass starts from a low M again, which lets moves through that the last one refused.
constexpr int passes = 3;
constexpr int most_sweeps = 20;

using Patch = std::vector<std::pair<std::size_t, Steps>>;

struct Move {
  Patch patch;
  std::vector<std::pair<Row, double>> change;  ///< In the use of the rows with a limit.
  double priced = 0;
  double objective = 0;
};

class Repair {
 public:
  Repair(Parts& parts, const Choices& choices, const Task& task, const Scales& scales,
         const ByRow& prices, ByRow flexibility)
      : parts_(parts),
        usage_(parts.usage()),
        choices_(choices),
        task_(task),
        scales_(scales),
        prices_(prices),
        flexibility_(std::move(flexibility)),
        use_(prices.size()),
        scratch_(prices.size()),
        moves_(parts.size()) {
    for (StageId id = 0; id < usage_.network().size(); ++id)
      stage_prices_.push_back(usage_.price(id, prices));
  }

  std::vector<Placement*> run(std::span<Placement* const> start) && {
    for (std::size_t part = 0; part < parts_.size(); ++part) {
      times_.push_back(start[part]->times);
      for (const StageId id : parts_[part].stages) add(id, times_[part], 1, use_);
      list_moves(part);
    }
    std::vector<Times> best;
    double least = INFINITY;
    for (int pass = 0; pass < passes; ++pass) {
      for (lead_ = first_lead * std::pow(4, pass); lead_ < last_lead; lead_ *= 2) {
        descend();
        if (is_mended()) break;
      }
      lead_ = last_lead;
      descend();
      if (merit() >= least) continue;
      least = merit();
      best = times_;
    }
    std::vector<Placement*> placements;
    for (std::size_t part = 0; part < best.size(); ++part)
      placements.push_back(&parts_.placement(part, best[part]));
    return placements;
  }

 private:
  void add(StageId id, const Times& times, double sign, ByRow& use) {
    const Steps inbound = parts_.inbound(id, times);
    const Steps service = times[parts_.place_of(id)];
    parts_.work += 0.15;
    const Member* member = usage_.member(id);
    if (member == nullptr) return usage_.add(id, inbound, service, sign, use);
    const Cover cover = usage_.cover(id, inbound, service);
    usage_.add(id, cover, member->respond(cover, stage_prices_[id]), sign, use);
  }

  double most_rise(Row row) const { return lead_ * (prices_[row] + 0.05 * scales_.price(row)); }

  double wanted_rise(Row row, double use) const {
    const double excess = use - task_.room[row];
    if (flexibility_[row] > 0) return excess / flexibility_[row];
    return fits(use, task_.room[row], usage_.rows().taken(row)) ? -INFINITY : INFINITY;
  }

  double penalty(Row row, double use) const {
    const double rise = std::clamp(wanted_rise(row, use), -prices_[row], most_rise(row));
    return rise * (use - task_.room[row] - flexibility_[row] * rise / 2);
  }

  bool is_mended() const {
    for (Row row = 0; row < use_.size(); ++row) {
      if (std::isfinite(task_.room[row]) && wanted_rise(row, use_[row]) > most_rise(row))
        return false;
    }
    return true;
  }

  double merit() const {
    double sum = dot(prices_, use_);
    for (Row row = 0; row < use_.size(); ++row) {
      if (std::isfinite(task_.room[row])) sum += penalty(row, use_[row]);
    }
    return sum;
  }

  /// Stages that change together must include all that share a stage's cost.
  std::vector<Patch> patches(const Part& part, const Times& from, const Times& to) const {
    DisjointSets sets(part.stages.size());
    std::vector<std::size_t> changed;
    for (std::size_t place = 0; place < from.size(); ++place) {
      if (from[place] == to[place]) continue;
      changed.push_back(place);
      for (const Link& link : usage_.network().customers(part.stages[place]))
        sets.join(place, parts_.place_of(link.customer));
    }
    std::map<std::size_t, Patch> by_leader;
    for (const std::size_t place : changed)
      by_leader[sets.find(place)].emplace_back(place, to[place]);
    std::vector<Patch> all;
    all.reserve(by_leader.size());
    for (auto& [leader, patch] : by_leader) all.push_back(std::move(patch));
    return all;
  }

  Move move_of(const Part& part, Times& times, Patch patch) {
    std::vector<StageId> touched;
    for (const auto& [place, time] : patch) {
      touched.push_back(part.stages[place]);
      for (const Link& link : usage_.network().customers(part.stages[place]))
        touched.push_back(link.customer);
    }
    std::ranges::sort(touched, {}, [&](StageId id) { return parts_.place_of(id); });
    touched.erase(std::unique(touched.begin(), touched.end()), touched.end());
    for (const double sign : {-1.0, 1.0}) {
      for (const StageId id : touched) add(id, times, sign, scratch_);
      for (auto& [place, time] : patch) std::swap(times[place], time);
    }
    Move move{.patch = std::move(patch), .objective = scratch_[task_.objective]};
    for (const Row row : part.rows) {
      const double change = std::exchange(scratch_[row], 0);
      move.priced += prices_[row] * change;
      if (change != 0 && std::isfinite(task_.room[row])) move.change.emplace_back(row, change);
    }
    return move;
  }

  void list_moves(std::size_t index) {
    const Part& part = parts_[index];
    std::set<Patch> distinct;
    for (const Placement* other : choices_[index]) {
      for (Patch& patch : patches(part, times_[index], other->times))
        distinct.insert(std::move(patch));
    }
    parts_.work += 0.01 * static_cast<double>(choices_[index].size() * part.stages.size());
    moves_[index].clear();
    for (const Patch& patch : distinct)
      moves_[index].push_back(move_of(part, times_[index], patch));
  }

  double gain_of(const Move& move) {
    double gain = -move.priced;
    for (const auto& [row, change] : move.change)
      gain += penalty(row, use_[row]) - penalty(row, use_[row] + change);
    parts_.work += 0.02 * static_cast<double>(move.change.size());
    return gain;
  }

  /// Marks the stages whose cost a patch changes. False, and no marks, if one has been marked.
  bool claim(const Part& part, const Patch& patch, std::vector<bool>& claimed) const {
    std::vector<std::size_t> places;
    for (const auto& [place, time] : patch) {
      places.push_back(place);
      for (const Link& link : usage_.network().customers(part.stages[place]))
        places.push_back(parts_.place_of(link.customer));
    }
    if (std::ranges::any_of(places, [&](std::size_t place) -> bool { return claimed[place]; }))
      return false;
    for (const std::size_t place : places) claimed[place] = true;
    return true;
  }

  /// Takes the moves that gain, the best first, as long as they leave each other untouched.
  bool sweep() {
    const double negligible = 1e-12 * dot(prices_, use_);
    std::vector<std::tuple<double, std::size_t, std::size_t>> gaining;
    for (std::size_t part = 0; part < moves_.size(); ++part) {
      for (std::size_t at = 0; at < moves_[part].size(); ++at) {
        if (const double gain = gain_of(moves_[part][at]); gain > negligible)
          gaining.emplace_back(-gain, part, at);
      }
    }
    std::ranges::sort(gaining);
    std::map<std::size_t, std::vector<bool>> claims;
    for (const auto& [loss, part, at] : gaining) {
      const Move& move = moves_[part][at];
      if (gain_of(move) <= negligible) continue;
      auto& claimed = claims.try_emplace(part, parts_[part].stages.size()).first->second;
      if (!claim(parts_[part], move.patch, claimed)) continue;
      for (const auto& [place, time] : move.patch) times_[part][place] = time;
      for (const auto& [row, change] : move.change) use_[row] += change;
      use_[task_.objective] += move.objective;
    }
    for (const auto& [part, claimed] : claims) list_moves(part);
    return !claims.empty();
  }

  void descend() {
    for (int done = 0; done < most_sweeps && sweep();) ++done;
  }

  Parts& parts_;
  const Usage& usage_;
  const Choices& choices_;
  const Task& task_;
  const Scales& scales_;
  const ByRow& prices_;
  ByRow flexibility_;
  ByRow use_;
  ByRow scratch_;  ///< All 0 between uses.
  std::vector<StagePrice> stage_prices_;
  std::vector<Times> times_;  ///< These two are by part.
  std::vector<std::vector<Move>> moves_;
  double lead_ = first_lead;
};

}  // namespace

std::vector<Placement*> repair(Parts& parts, const Choices& choices,
                               std::span<Placement* const> start, const Task& task,
                               const Scales& scales, const ByRow& prices, ByRow flexibility) {
  return Repair(parts, choices, task, scales, prices, std::move(flexibility)).run(start);
}

}  // namespace stockade::sharing
