#pragma once

// Lowers the cost of a free chain of links by local changes: shortcuts between random places (Geraerts and Overmars,
// 2007), and perturbations of the pose at a join. A change is kept only if it is cheaper and proved free, so the chain
// is free at every moment, and the search can stop at any.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/core/random.hpp>
#include <kinopath/curves/waypoint.hpp>
#include <kinopath/spaces/detail/place_costs.hpp>

namespace kinopath::detail {

/// How long the optimiser tries.
struct Patience {
  int rounds;             ///< The most.
  int stalls;             ///< So many rounds in a row that stall end it.
  double stall_fraction;  ///< Of the cost. A round that gains less has stalled.
  std::size_t tries = 9;  ///< In a round, for each join.
};

template <class = void>
class PathOptimiser {
 public:
  /// `scale` is the size, in metres, of the bends that it should attend to. `places` is null where every
  /// metre costs the same. It and the references must outlive the optimiser.
  PathOptimiser(const DriveModel& drive, const BodyChecker& checker, const PlaceCosts* places, double scale,
                std::uint64_t seed, BudgetMeter& meter)
      : drive_{&drive}, checker_{&checker}, places_{places}, scale_{scale}, random_{seed}, meter_{&meter} {}

  /// The ends stay where they are, but each may turn within its range of headings.
  [[nodiscard]] Chain optimise(Chain chain, const HeadingRange& at_start, const HeadingRange& at_goal,
                               const Patience& patience) {
    take(std::move(chain));
    pull_taut();
    for (int round = 0, stalled = 0; round < patience.rounds && stalled < patience.stalls && !meter_->is_spent();
         ++round) {
      gain_ = 0;
      turn_ends(at_start, at_goal);
      try_local_changes(patience.tries);
      drop_joins();
      stalled = gain_ < patience.stall_fraction * cost_between(0, chain_.size(), {}) ? stalled + 1 : 0;
    }
    return std::move(chain_);
  }

  /// Turns the pose at which one chain ends and the next begins. Returns whether that gained anything.
  bool turn_between(Chain& before, Chain& after, const HeadingRange& range) {
    take({before.back(), after.front()});
    gain_ = 0;
    for (int attempt = 0; attempt < 2 * tries_for_a_turn; ++attempt) {
      if (const auto pose = turned(chain_[0].to, range)) move_join(1, *pose, 0);
    }
    before.back() = chain_.front();
    after.front() = chain_.back();
    return gain_ > least_gain();
  }

 private:
  static constexpr int tries_for_a_turn = 9;

  /// A place on the chain: a link, and how far along it.
  struct Mark {
    std::size_t link;
    double offset;
  };

  /// A link, and what its places cost.
  struct PricedLink {
    SteeredLink link;
    double surcharge = 0;
  };

  [[nodiscard]] bool has_places() const { return places_ != nullptr; }

  void take(Chain chain) {
    chain_ = std::move(chain);
    surcharges_.clear();
    for (const SteeredLink& link : chain_) surcharges_.push_back(has_places() ? places_->along(link) : 0);
  }

  /// For a part of the chain's link with that number.
  [[nodiscard]] PricedLink priced(const SteeredLink& part, std::size_t link) const {
    return {part, surcharges_[link] > 0 ? places_->along(part) : 0};
  }

  /// A join must earn its place: each is a jump in the steering, or a stop.
  [[nodiscard]] double least_gain() const { return scale_ * (drive_->has_heading() ? 0.004 : 0.02); }

  // Both are as likely to lie in one octave as in another. A large change seldom pays where places have costs.
  [[nodiscard]] double some_reach() { return scale_ * std::exp2(random_.uniform(-2, 5)); }
  [[nodiscard]] double some_size() { return std::exp2(random_.uniform(-5, has_places() ? -1.5 : 0)); }

  /// A turn on the spot has an extent too, so that a mark can lie within it.
  [[nodiscard]] double extent_of(const Step& step) const {
    return step.travel == 0 ? scale_ * std::abs(step.turn) / 4 : std::abs(step.travel);
  }

  [[nodiscard]] double extent_of(const SteeredLink& link) const {
    double extent = 0;
    for (const Step& step : link.word) extent += extent_of(step);
    return extent;
  }

  /// The mark so much further on, or back, within the chain.
  [[nodiscard]] Mark moved(Mark mark, double distance) const {
    mark.offset += distance;
    while (mark.offset < 0 && mark.link > 0) mark.offset += extent_of(chain_[--mark.link]);
    while (mark.link + 1 < chain_.size() && mark.offset > extent_of(chain_[mark.link]))
      mark.offset -= extent_of(chain_[mark.link++]);
    return mark;
  }

  /// The parts of a link before and after a mark. Either may have no steps.
  [[nodiscard]] std::pair<SteeredLink, SteeredLink> split_at(const Mark& mark) const {
    const SteeredLink& link = chain_[mark.link];
    if (mark.offset <= 0) return {{link.from, link.from, {}}, link};
    if (mark.offset >= extent_of(link)) return {link, {link.to, link.to, {}}};
    SteeredLink head{link.from, link.from, {}};
    SteeredLink tail{link.to, link.to, {}};
    double left = mark.offset;
    for (const Step& step : link.word) {
      const double share = std::clamp(left / extent_of(step), 0.0, 1.0);
      if (share > 0) head.to = step.placed(head.to, link.to).after(share);
      head.word.append(step.scaled(share));
      tail.word.append(step.scaled(1 - share));
      left -= extent_of(step);
    }
    tail.from = head.to;
    return {head, tail};
  }

  /// Of the links from `first` up to `end`.
  [[nodiscard]] GearsAround gears_around(std::size_t first, std::size_t end) const {
    GearsAround gears;
    if (drive_->costs.cusp == 0) return gears;
    for (std::size_t i = first; i-- > 0 && gears.before == Gear::none;) gears.before = chain_[i].word.last_gear();
    for (std::size_t i = end; i < chain_.size() && gears.after == Gear::none; ++i)
      gears.after = chain_[i].word.first_gear();
    return gears;
  }

  [[nodiscard]] double cost_between(std::size_t first, std::size_t end, const GearsAround& around) const {
    double cost = 0;
    Gear gear = around.before;
    for (std::size_t i = first; i < end; ++i) {
      cost += drive_->cost_of(chain_[i].word, {.before = gear}) + surcharges_[i];
      gear = chain_[i].word.last_gear(gear);
    }
    return cost + drive_->cost_of_change(gear, around.after);
  }

  void replace(std::size_t first, std::size_t end, std::initializer_list<PricedLink> links, double gain) {
    auto place = static_cast<std::ptrdiff_t>(first);
    chain_.erase(chain_.begin() + place, chain_.begin() + static_cast<std::ptrdiff_t>(end));
    surcharges_.erase(surcharges_.begin() + place, surcharges_.begin() + static_cast<std::ptrdiff_t>(end));
    for (const auto& [link, surcharge] : links) {
      if (link.word.size() == 0 && link.from == link.to) continue;
      chain_.insert(chain_.begin() + place, link);
      surcharges_.insert(surcharges_.begin() + place++, surcharge);
    }
    if (chain_.empty()) take({links.begin()->link});
    gain_ += gain;
  }

  /// The first of the words that is free and costs less than `budget`, which it lowers by that cost.
  [[nodiscard]] std::optional<PricedLink> afford(const Pose& from, const Pose& to, const RankedWords& words,
                                                 double& budget) const {
    double last_cost = -1;
    for (const auto& [word, cost] : words) {
      if (!(cost < budget)) break;
      if (cost == std::exchange(last_cost, cost)) continue;
      const SteeredLink link{from, to, word};
      const double surcharge = has_places() ? places_->along(link, budget - cost) : 0;
      if (cost + surcharge >= budget || !checker_->is_link_free(link)) continue;
      budget -= cost + surcharge;
      return PricedLink{link, surcharge};
    }
    return std::nullopt;
  }

  /// Replaces the stretch between two marks by one link, or by two that meet at `via`, if that gains over `threshold`.
  bool bridge(const Mark& first, const std::optional<Pose>& via, const Mark& last, double threshold) {
    const SteeredLink head = split_at(first).first;
    const SteeredLink tail = split_at(last).second;
    const GearsAround outer = gears_around(first.link, last.link + 1);
    const GearsAround inner{head.word.last_gear(outer.before),
                            tail.word.first_gear() == Gear::none ? outer.after : tail.word.first_gear()};
    double budget = cost_between(first.link, last.link + 1, outer) - threshold;
    budget -= drive_->cost_of(head.word, {.before = outer.before});
    budget -= drive_->cost_of(tail.word, {.after = outer.after});
    const double least_onward = via ? drive_->least_cost(*via, tail.from) : 0;
    const double least_cost = drive_->least_cost(head.to, via.value_or(tail.from)) + least_onward;
    if (least_cost >= budget) return false;
    const PricedLink before = priced(head, first.link);
    const PricedLink after = priced(tail, last.link);
    budget -= before.surcharge + after.surcharge;
    if (least_cost >= budget) return false;

    if (!via) {
      const auto link = afford(head.to, tail.from, drive_->steer(head.to, tail.from, inner), budget);
      if (link) replace(first.link, last.link + 1, {before, *link, after}, budget + threshold);
      return link.has_value();
    }
    if (!checker_->is_free(*via)) return false;
    const RankedWords there = drive_->steer(head.to, *via, {.before = inner.before});
    if (there[0].cost + least_onward >= budget) return false;
    const Gear gear_at_via = there[0].word.last_gear(inner.before);
    const RankedWords onward = drive_->steer(*via, tail.from, {gear_at_via, inner.after});
    if (there[0].cost + onward[0].cost >= budget) return false;
    budget -= onward[0].cost;
    const auto arrival = afford(head.to, *via, there, budget);
    if (!arrival || arrival->link.word.last_gear(inner.before) != gear_at_via) return false;
    budget += onward[0].cost;
    const auto departure = afford(*via, tail.from, onward, budget);
    if (departure) replace(first.link, last.link + 1, {before, *arrival, *departure, after}, budget + threshold);
    return departure.has_value();
  }

  /// Replaces the links from `first` to `last` by one, if that costs no more.
  bool merge(std::size_t first, std::size_t last) {
    const double allowance = has_places() && drive_->has_heading() ? least_gain() : 1e-9 * scale_;
    return bridge({first, 0}, std::nullopt, {last, infinity}, -allowance);
  }

  bool move_join(std::size_t join, const Pose& pose, double threshold) {
    return bridge({join - 1, 0}, pose, {join, infinity}, threshold);
  }

  /// From each join it merges as many links as it can, in leaps that double.
  void pull_taut() {
    for (std::size_t first = 0; first + 1 < chain_.size() && !meter_->is_spent(); ++first) {
      for (std::size_t leap = 1; leap > 0 && first + 1 < chain_.size();) {
        const std::size_t last = std::min(first + leap, chain_.size() - 1);
        leap = merge(first, last) ? 2 * leap : (last - first) / 2;
      }
    }
  }

  void drop_joins() {
    for (std::size_t join = 1; join < chain_.size();) {
      join = merge(join - 1, join) ? std::max<std::size_t>(join - 1, 1) : join + 1;
    }
  }

  void try_local_changes(std::size_t tries_for_each) {
    std::size_t joins = chain_.size() - 1;
    if (drive_->can_spin()) ++joins;  // A base's own steering is not its shortest, so even one link may gain.
    if (has_places()) joins += 3;
    if (joins > 0 && drive_->has_heading()) joins = std::max<std::size_t>(joins, 3);  // Fewer tries stall by chance.
    const std::size_t tries = tries_for_each * joins;
    for (std::size_t i = 0; i < tries && !meter_->is_spent(); ++i) {
      if (i % 3 == 0) {
        try_shortcut();
      } else {
        try_perturbation();
      }
    }
  }

  /// Mostly a join, since that is where the chain bends round an obstacle.
  [[nodiscard]] Mark some_mark() {
    const double share_anywhere = has_places() ? 0.3 : 0.1;
    if (chain_.size() > 1 && random_.uniform() >= share_anywhere) return {1 + random_.index(chain_.size() - 1), 0};
    const std::size_t link = random_.index(chain_.size());
    return {link, random_.uniform(0, extent_of(chain_[link]))};
  }

  void try_shortcut() {
    const Mark middle = some_mark();
    const Mark first = moved(middle, -some_reach());
    bridge(first, std::nullopt, moved(middle, some_reach()), least_gain());
  }

  void try_perturbation() {
    constexpr int poses_to_try = 4;
    const Mark middle = some_mark();
    const bool is_join = middle.offset == 0 && middle.link > 0;
    const Mark first = is_join ? Mark{middle.link - 1, 0} : moved(middle, -some_reach());
    const Mark last = is_join ? Mark{middle.link, infinity} : moved(middle, some_reach());
    const Pose here = split_at(middle).second.from;
    const double size = some_size();
    for (int attempt = 0; attempt < poses_to_try; ++attempt) {
      const Pose there = perturbed(here, size);
      const std::size_t links = chain_.size();
      if (!bridge(first, there, last, is_join ? 0 : least_gain())) continue;
      if (has_places() && is_join && chain_.size() == links) press_on(middle.link, here, there);
      return;
    }
  }

  /// The costs of places have slopes, so a change that has gained is likely to gain again. This is the pattern move of
  /// Hooke and Jeeves (1961), in steps that double.
  void press_on(std::size_t join, const Pose& origin, Pose reached) {
    constexpr int most_doublings = 4;
    for (int i = 0; i < most_doublings; ++i) {
      const std::size_t links = chain_.size();
      reached = {2 * reached.x - origin.x, 2 * reached.y - origin.y, wrap_angle(2 * reached.heading - origin.heading)};
      if (!move_join(join, reached, 0) || chain_.size() != links) return;
    }
  }

  [[nodiscard]] Pose perturbed(const Pose& pose, double size) {
    const double x = scale_ * size * random_.uniform(-1, 1);
    const double y = scale_ * size * random_.uniform(-1, 1);
    const double turn = drive_->has_heading() ? size * random_.uniform(-widest_turn, widest_turn) : 0;
    return {pose.x + x, pose.y + y, wrap_angle(pose.heading + turn)};
  }

  [[nodiscard]] std::optional<Pose> turned(const Pose& pose, const HeadingRange& range) {
    const double size = some_size();
    const double heading = wrap_angle(pose.heading + size * random_.uniform(-widest_turn, widest_turn));
    if (!range.contains(heading)) return std::nullopt;
    return Pose{pose.x, pose.y, heading};
  }

  void turn_ends(const HeadingRange& at_start, const HeadingRange& at_goal) {
    if (!drive_->has_heading()) return;
    for (int attempt = 0; attempt < tries_for_a_turn; ++attempt) {
      const SteeredLink& first = chain_.front();
      if (const auto pose = at_start.is_fixed() ? std::nullopt : turned(first.from, at_start))
        relay(0, *pose, first.to);
      const SteeredLink& last = chain_.back();
      if (const auto pose = at_goal.is_fixed() ? std::nullopt : turned(last.to, at_goal))
        relay(chain_.size() - 1, last.from, *pose);
    }
  }

  /// Replaces a link by one between other poses, if that is cheaper.
  void relay(std::size_t link, Pose from, Pose to) {
    const GearsAround around = gears_around(link, link + 1);
    double budget = cost_between(link, link + 1, around);
    if (drive_->least_cost(from, to) >= budget || !checker_->is_free(from) || !checker_->is_free(to)) return;
    if (const auto other = afford(from, to, drive_->steer(from, to, around), budget))
      replace(link, link + 1, {*other}, budget);
  }

  static constexpr double widest_turn = 0.7;  // Of a perturbation, in radians.

  const DriveModel* drive_;
  const BodyChecker* checker_;
  const PlaceCosts* places_;
  double scale_;
  Random random_;
  BudgetMeter* meter_;
  Chain chain_;
  std::vector<double> surcharges_;  // What the places of each link cost.
  double gain_ = 0;
};

}  // namespace kinopath::detail
