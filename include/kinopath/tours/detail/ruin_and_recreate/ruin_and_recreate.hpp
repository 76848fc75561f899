#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <kinopath/tours/detail/annealing_schedule.hpp>
#include <kinopath/tours/detail/neighbour_lists.hpp>
#include <kinopath/tours/detail/ruin_and_recreate/itinerary.hpp>
#include <kinopath/tours/detail/ruin_and_recreate/length_penalty.hpp>

namespace kinopath::detail {

/// Fewer again for thousands of targets, since an iteration's time grows with them.
[[nodiscard]] inline std::int64_t default_ruin_iterations(std::size_t targets, std::size_t most) {
  return static_cast<std::int64_t>(std::min({1000 * targets, most, 100'000'000 / (targets + 1)}));
}

/// The search behind orienteering and the tours of cars: take strings of visits out near one target, put targets back
/// where they cost least, and anneal (after Christiaens and Vanden Berghe, 2020).
template <class Legs>
class RuinAndRecreate {
 public:
  using Draft = Itinerary<Legs>;

  static constexpr std::size_t neighbours_needed = 32;

  /// The references must outlive it.
  RuinAndRecreate(Legs& legs, const NeighbourLists& neighbours, const TourOptions& options, BudgetMeter& meter)
      : legs_{&legs}, neighbours_{&neighbours}, ends_{options.ends}, random_{options.seed}, meter_{&meter} {}

  /// The best tour within the limit that one run finds, or else `start`, which must be settled.
  [[nodiscard]] Draft anneal(const Draft& start, const LengthPenalty& tariff, AnnealingSchedule cooling) {
    tariff_ = tariff;
    Draft best = start;
    Draft current = start;
    Draft draft = start;
    while (cooling.next(best.length)) {
      if (ends_.is_closed && random_.index(8) == 0) current.start_at(random_.index(current.gaps()));
      const double mean_leg = std::min(current.length, tariff.max_length()) / static_cast<double>(current.gaps());
      tariff_.adapt(current.length, mean_leg);
      draft = current;
      change(draft);
      if (!draft.settle(tariff.rewards(), *meter_)) break;
      const double limit = tariff.max_length();
      if (draft.length <= limit && (best.length > limit || is_better(draft, best))) best = draft;
      if (cooling.accepts(tariff_.loss(current, draft), mean_leg, random_)) std::swap(current, draft);
    }
    return best;
  }

 private:
  [[nodiscard]] bool chance(double share) { return random_.uniform() < share; }

  /// From 1 to `most`, with small numbers the likeliest.
  [[nodiscard]] std::size_t few(std::size_t most) { return 1 + random_.index(1 + random_.index(most)); }

  [[nodiscard]] std::span<const CandidateNeighbour> nearest(std::size_t target, std::size_t count) const {
    if (target == legs_->size()) return {};
    return std::span{(*neighbours_)[target]}.first(std::min(count, (*neighbours_)[target].size()));
  }

  void change(Draft& draft) {
    pool_.clear();
    const std::size_t centre = random_.index(legs_->size());
    std::size_t forced = 0;
    if (draft.gaps() > 3 && chance(0.45)) {
      reconnect(draft);
    } else {
      ruin_near(draft, centre);
      if (!tariff_.must_visit_all() && chance(0.3)) forced = few(chance(0.1) ? neighbours_needed : 4);
    }
    for (std::size_t i = pool_.size(); i > 1; --i) std::swap(pool_[i - 1], pool_[random_.index(i)]);
    if (forced > 0) insert(draft, centre, true);
    for (const CandidateNeighbour& near : nearest(centre, forced > 0 ? forced - 1 : 0))
      insert(draft, near.target, true);
    for (const std::size_t target : pool_) insert(draft, target, tariff_.must_visit_all() || ends_.has(target));
    if (!tariff_.must_visit_all()) drop_poor_visits(draft);
  }

  /// Takes out up to `count` visits in a row, at or beside a place.
  void ruin(Draft& draft, std::size_t place, std::size_t count) {
    const std::size_t first = place - std::min(random_.index(count + 1), place);
    const std::size_t begin = std::max<std::size_t>(first, 1);
    const std::size_t end = std::min(first + count, draft.gaps());
    for (std::size_t i = begin; i < end; ++i) pool_.push_back(draft[i].stop.target);
    if (begin < end) draft.erase(begin, end);
  }

  void ruin_near(Draft& draft, std::size_t centre) {
    std::size_t strings = few(3);
    const std::size_t longest = !tariff_.must_visit_all() && chance(0.02) ? draft.gaps() : 8;
    const auto consider = [&](std::size_t target) {
      if (!draft.has(target) || strings == 0) return;
      ruin(draft, draft.place_of(target), few(longest));
      --strings;
    };
    const auto offer = [&](std::size_t target) {
      if (!draft.has(target)) pool_.push_back(target);
    };
    offer(centre);
    for (const CandidateNeighbour& near : nearest(centre, few(16))) offer(near.target);
    consider(centre);
    for (const CandidateNeighbour& near : nearest(centre, neighbours_needed)) consider(near.target);
    if (!tariff_.must_visit_all() && chance(0.3)) ruin(draft, random_.index(draft.gaps()), few(longest));
  }

  /// The place of a visit near the one at `place`, or of any if the one that is drawn is not on the tour.
  [[nodiscard]] std::size_t place_near(const Draft& draft, std::size_t place) {
    const auto near = nearest(draft[place].stop.target, few(16));
    return !near.empty() && draft.has(near.back().target) ? draft.place_of(near.back().target)
                                                          : random_.index(draft.gaps());
  }

  /// Reverses a stretch or exchanges two, between visits that are near each other, and loosens the new joins.
  void reconnect(Draft& draft) {
    std::array<std::size_t, 3> cuts{random_.index(draft.gaps())};  // Each lies before that place.
    cuts[1] = place_near(draft, cuts[0]);
    const bool is_reversal = chance(0.5);
    cuts[2] = is_reversal ? cuts[1] : place_near(draft, cuts[1]);
    const std::size_t side = random_.index(2);
    for (std::size_t& cut : cuts)
      cut = std::clamp<std::size_t>(cut + (is_reversal ? side : random_.index(2)), 1, draft.gaps());
    std::ranges::sort(cuts);
    if (cuts[0] == cuts[2]) return;
    if (is_reversal) {
      draft.reverse(cuts[0], cuts[2]);
    } else {
      draft.swap(cuts[0], cuts[1], cuts[2]);
      ruin(draft, cuts[0] + cuts[2] - cuts[1], random_.index(3));
    }
    ruin(draft, std::min(cuts[2], draft.gaps()), random_.index(3));
    ruin(draft, std::min(cuts[0], draft.gaps()), random_.index(3));
  }

  /// Puts a target where it adds least, if it is worth that or must be visited. A few gaps are overlooked on purpose.
  void insert(Draft& draft, std::size_t target, bool is_forced) {
    if (draft.has(target)) return;
    Detour best{infinity, 0};
    std::size_t best_gap = 0;
    const auto consider = [&](std::size_t gap) {
      Detour detour = legs_->detour(draft[gap].stop, target, draft[gap + 1].stop);
      detour.length -= draft[gap].leg;
      if (detour.length >= best.length || (best.length < infinity && chance(0.02))) return;
      best = detour;
      best_gap = gap;
    };
    std::size_t found = 0;
    for (const CandidateNeighbour& near :
         nearest(target, draft.gaps() > 2 * Legs::neighbours_tried ? neighbours_needed : 0)) {
      if (!draft.has(near.target)) continue;
      const std::size_t place = draft.place_of(near.target);
      consider(place % draft.gaps());
      if (place > 0) consider(place - 1);
      if (++found == Legs::neighbours_tried) break;
    }
    for (std::size_t gap = 0; found < 2 && gap < draft.gaps(); ++gap) consider(gap);
    if (!ends_.first) consider(0);
    if (!ends_.is_closed && !ends_.last) consider(draft.gaps() - 1);
    if (is_forced ||
        tariff_.price_of(draft.length + best.length) - tariff_.price_of(draft.length) < tariff_.worth_of(target))
      draft.insert(best_gap, {static_cast<std::uint32_t>(target), best.state});
  }

  /// While the tour is over the limit, drops the visit that least earns its detour, if one does not.
  void drop_poor_visits(Draft& draft) {
    while (draft.length > tariff_.max_length()) {
      const double price = tariff_.price_of(draft.length);
      double best_gain = 0;
      std::size_t poorest = 0;
      for (std::size_t i = 1; i < draft.gaps(); ++i) {
        const double saving = draft[i - 1].leg + draft[i].leg - legs_->length(draft[i - 1].stop, draft[i + 1].stop);
        const double gain = price - tariff_.price_of(draft.length - saving) - tariff_.worth_of(draft[i].stop.target);
        if (gain <= best_gain || ends_.has(draft[i].stop.target)) continue;
        best_gain = gain;
        poorest = i;
      }
      if (poorest == 0) return;
      draft.erase(poorest, poorest + 1);
    }
  }

  Legs* legs_;
  const NeighbourLists* neighbours_;
  TourEnds ends_;
  Random random_;
  BudgetMeter* meter_;
  LengthPenalty tariff_;
  std::vector<std::size_t> pool_;  // The targets that may be put in.
};

}  // namespace kinopath::detail
