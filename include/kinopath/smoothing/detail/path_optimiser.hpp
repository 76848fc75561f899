#pragma once

// Lowers the cost of a free chain of links by local changes: shortcuts between random places (Geraerts and Overmars,
// 2007), and perturbations of the pose at a join. A change is kept only if it is cheaper and proved free, so the chain
// is free at every moment, and the search can stop at any.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/core/random.hpp>
#include <kinopath/curves/waypoint.hpp>
#include <kinopath/spaces/detail/link.hpp>

namespace kinopath::detail {

/// What each metre costs extra at a place.
struct PlaceCosts {
  std::function<double(const Point&)> at{};
  double spacing = 1;  ///< At which to sample it.

  explicit operator bool() const { return static_cast<bool>(at); }

  [[nodiscard]] double along(const SteeredLink& link) const {
    constexpr double most_samples = 2000;
    if (!at) return 0;
    const auto moves = link.moves();
    double cost = 0;
    for (std::size_t i = 0; i < link.word.size(); ++i) {
      const double length = std::abs(moves[i].travel);
      const double count = std::min(std::ceil(length / spacing), most_samples);
      for (int sample = 0; sample < count; ++sample)
        cost += at(moves[i].after((sample + 0.5) / count).position()) * length / count;
    }
    return cost;
  }
};

class PathOptimiser {
 public:
  /// `scale` is the size, in metres, of the bends that it should attend to. All references must outlive it.
  PathOptimiser(const DriveModel& drive, const BodyChecker& checker, const PlaceCosts& places, double scale,
                std::uint64_t seed, BudgetMeter& meter)
      : drive_{&drive}, checker_{&checker}, places_{&places}, scale_{scale}, random_{seed}, meter_{&meter} {}

  /// The ends stay where they are, but each may turn within its range of headings.
  [[nodiscard]] Chain optimise(Chain chain, const HeadingRange& at_start, const HeadingRange& at_goal) {
    constexpr double stall_fraction = 1.5e-3;    // Of the cost. Two rounds in a row that gain less end the search.
    const int most_rounds = *places_ ? 30 : 10;  // The costs of places bend a path all along it.
    chain_ = std::move(chain);
    pull_taut();
    for (int round = 0, stalled = 0; round < most_rounds && stalled < 2 && !meter_->is_spent(); ++round) {
      gain_ = 0;
      turn_ends(at_start, at_goal);
      try_local_changes();
      drop_joins();
      stalled = gain_ < stall_fraction * cost_of(*drive_, chain_) ? stalled + 1 : 0;
    }
    return std::move(chain_);
  }

  /// Turns the pose at which one chain ends and the next begins. Returns whether that gained anything.
  bool turn_between(Chain& before, Chain& after, const HeadingRange& range) {
    chain_ = {before.back(), after.front()};
    gain_ = 0;
    for (int attempt = 0; attempt < 2 * tries_for_a_join; ++attempt) {
      if (const auto pose = turned(chain_[0].to, range)) move_join(1, *pose, 0);
    }
    before.back() = chain_.front();
    after.front() = chain_.back();
    return gain_ > least_gain();
  }

 private:
  static constexpr int tries_for_a_join = 9;

  /// A place on the chain: a link, and how far along it.
  struct Mark {
    std::size_t link;
    double offset;
  };

  /// A join must earn its place: each is a jump in the steering, or a stop.
  [[nodiscard]] double least_gain() const { return scale_ * (drive_->has_heading() ? 0.004 : 0.02); }

  // Both are as likely to lie in one octave as in another.
  [[nodiscard]] double some_reach() { return scale_ * std::exp2(random_.uniform(-2, 5)); }
  [[nodiscard]] double some_size() { return std::exp2(random_.uniform(-5, 0)); }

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
      cost += drive_->cost_of(chain_[i].word, {.before = gear}) + places_->along(chain_[i]);
      gear = chain_[i].word.last_gear(gear);
    }
    return cost + drive_->cost_of_change(gear, around.after);
  }

  void replace(std::size_t first, std::size_t end, std::initializer_list<SteeredLink> links, double gain) {
    auto place = chain_.erase(chain_.begin() + static_cast<std::ptrdiff_t>(first),
                              chain_.begin() + static_cast<std::ptrdiff_t>(end));
    for (const SteeredLink& link : links) {
      if (link.word.size() > 0 || link.from != link.to) place = chain_.insert(place, link) + 1;
    }
    if (chain_.empty()) chain_.push_back(*links.begin());
    gain_ += gain;
  }

  /// The cheapest free link that costs less than `budget`, which it lowers by that cost.
  [[nodiscard]] std::optional<SteeredLink> afford(const Pose& from, const Pose& to, const RankedWords& words,
                                                  double& budget) const {
    const double for_places = places_->along({from, to, words[0].word});
    const RankedWords::Entry* free = checker_->first_free(from, to, words, budget - for_places);
    if (free == nullptr) return std::nullopt;
    budget -= free->cost + for_places;
    return SteeredLink{from, to, free->word};
  }

  /// Replaces the stretch between two marks by one link, or by two that meet at `via`, if that gains over `threshold`.
  bool bridge(const Mark& first, const std::optional<Pose>& via, const Mark& last, double threshold) {
    const SteeredLink head = split_at(first).first;
    const SteeredLink tail = split_at(last).second;
    const GearsAround outer = gears_around(first.link, last.link + 1);
    const GearsAround inner{head.word.last_gear(outer.before),
                            tail.word.first_gear() == Gear::none ? outer.after : tail.word.first_gear()};
    double budget = cost_between(first.link, last.link + 1, outer) - threshold;
    budget -= drive_->cost_of(head.word, {.before = outer.before}) + places_->along(head);
    budget -= drive_->cost_of(tail.word, {.after = outer.after}) + places_->along(tail);

    if (!via) {
      if (drive_->least_cost(head.to, tail.from) >= budget) return false;
      const auto link = afford(head.to, tail.from, drive_->steer(head.to, tail.from, inner), budget);
      if (link) replace(first.link, last.link + 1, {head, *link, tail}, budget + threshold);
      return link.has_value();
    }
    if (drive_->least_cost(head.to, *via) + drive_->least_cost(*via, tail.from) >= budget) return false;
    const RankedWords there = drive_->steer(head.to, *via, {.before = inner.before});
    const RankedWords onward = drive_->steer(*via, tail.from, {there[0].word.last_gear(inner.before), inner.after});
    if (there[0].cost + onward[0].cost >= budget || !checker_->is_free(*via)) return false;
    budget -= onward[0].cost;
    const auto arrival = afford(head.to, *via, there, budget);
    if (!arrival || arrival->word.last_gear(inner.before) != there[0].word.last_gear(inner.before)) return false;
    budget += onward[0].cost;
    const auto departure = afford(*via, tail.from, onward, budget);
    if (departure) replace(first.link, last.link + 1, {head, *arrival, *departure, tail}, budget + threshold);
    return departure.has_value();
  }

  /// Replaces the links from `first` to `last` by one, if that costs no more.
  bool merge(std::size_t first, std::size_t last) {
    const double allowance = *places_ ? least_gain() : 1e-9 * scale_;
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

  void try_local_changes() {
    std::size_t joins = chain_.size() - 1;
    if (drive_->can_spin()) ++joins;  // A base's own steering is not its shortest, so even one link may gain.
    if (*places_) joins += 3;
    if (joins > 0 && drive_->has_heading()) joins = std::max<std::size_t>(joins, 3);  // Fewer tries stall by chance.
    const std::size_t tries = tries_for_a_join * joins;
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
    const double share_anywhere = *places_ ? 0.5 : 0.1;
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
      if (bridge(first, perturbed(here, size), last, is_join ? 0 : least_gain())) return;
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
    for (int attempt = 0; attempt < tries_for_a_join; ++attempt) {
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
  double gain_ = 0;
};

}  // namespace kinopath::detail
