#pragma once

// Ruin and recreate under simulated annealing, after slack induction by string removals (SISR: Christiaens and Vanden
// Berghe, 2020): remove strings of visits near one seed target, and put targets back by greedy insertion with blinks.
// It is the search behind orienteering and the tours of cars.
//
// Invariant: a tour is judged only once it is settled, and the best is within the limit if any was. SISR routes a fleet
// to every customer. For one tour, nearly half of the ruins here are 2-opt and 3-opt moves instead. For orienteering, a
// target goes in only if it is worth its detour, some are forced in, and the limit is a penalty.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/annealing_schedule.hpp>
#include <kinopath/tours/detail/neighbour_lists.hpp>
#include <kinopath/tours/detail/ruin_and_recreate/itinerary.hpp>
#include <kinopath/tours/detail/ruin_and_recreate/length_penalty.hpp>

namespace kinopath::detail {

/// So many for each target, but fewer again for thousands of targets, since an iteration's time grows with them.
[[nodiscard]] inline std::int64_t default_ruin_iterations(std::size_t targets, std::size_t most) {
  constexpr std::size_t iterations_per_target = 1000;
  constexpr std::size_t max_visits_copied = 100'000'000;  // Each iteration copies the tour.
  return static_cast<std::int64_t>(
      std::min({iterations_per_target * targets, most, max_visits_copied / (targets + 1)}));
}

template <class Legs>
class RuinAndRecreate {
 public:
  using Draft = Itinerary<Legs>;

  /// Enough that some are on the tour, even if it visits few targets.
  static constexpr std::size_t neighbours_needed = 32;

  /// The references must outlive it.
  RuinAndRecreate(Legs& legs, const NeighbourLists& neighbours, const TourOptions& options, BudgetMeter& meter)
      : legs_{&legs}, neighbours_{&neighbours}, ends_{options.ends}, random_{options.seed}, meter_{&meter} {}

  /// The best tour within the limit that one run finds, or else `start`, which must be settled.
  [[nodiscard]] Draft anneal(const Draft& start, const LengthPenalty& penalty, AnnealingSchedule schedule) {
    penalty_ = penalty;
    const double limit = penalty.max_length();
    Draft best = start;
    Draft current = start;
    Draft draft = start;
    while (schedule.next(best.length)) {
      if (ends_.is_closed) maybe_move_anchor(current);
      const double mean_leg = std::min(current.length, limit) / static_cast<double>(current.gaps());
      penalty_.adapt(current.length, mean_leg);

      draft = current;
      const Seed seed = ruin(draft);
      recreate(draft, seed);
      if (!draft.settle(penalty.rewards(), *meter_)) break;

      if (draft.length <= limit && (best.length > limit || is_better(draft, best))) best = draft;
      if (schedule.accepts(penalty_.loss(current, draft), mean_leg, random_)) std::swap(current, draft);
    }
    return best;
  }

 private:
  /// The target round which a tour was ruined.
  struct Seed {
    std::size_t target;
    std::size_t forced = 0;  ///< So many targets nearest to it, itself first, go in whatever they cost.
  };

  struct Insertion {
    Detour detour{infinity, 0};  ///< Its length is what the tour would grow by.
    std::size_t gap = 0;
  };

  enum class Insert : std::uint8_t { if_worthwhile, always };

  static constexpr std::size_t max_strings = 3;
  static constexpr std::size_t max_string_length = 8;  // Small ruins are quick, and annealing chains them.
  static constexpr std::size_t close_neighbours = 16;  // Those among which a move looks for its partner.
  static constexpr double reconnection_rate = 0.45;    // Reinsertion alone never turns a long stretch round.
  static constexpr double blink_rate = 0.02;           // Of better gaps, overlooked so that a ruin is not just undone.

  // Only for orienteering, where a cluster may be worth a trip that none of its targets is worth alone.
  static constexpr double forcing_rate = 0.3;
  static constexpr double large_forcing_rate = 0.1;  // Of those, with a whole list of neighbours...
  static constexpr std::size_t max_forced = 4;       // ...and else with up to this many.
  static constexpr double long_string_rate = 0.02;   // Gives up a whole branch of the tour.
  static constexpr double far_string_rate = 0.3;     // Frees length elsewhere, to spend near the seed.

  [[nodiscard]] bool chance(double rate) { return random_.uniform() < rate; }
  [[nodiscard]] bool is_orienteering() const { return !penalty_.must_visit_all(); }

  /// From 1 to `most`, with small numbers the likeliest.
  [[nodiscard]] std::size_t few(std::size_t most) { return 1 + random_.index(1 + random_.index(most)); }

  [[nodiscard]] std::span<const CandidateNeighbour> nearest(std::size_t target, std::size_t count) const {
    if (target == legs_->size()) return {};
    return std::span{(*neighbours_)[target]}.first(std::min(count, (*neighbours_)[target].size()));
  }

  /// One visit of a closed tour stays as it is, so that role is passed round.
  void maybe_move_anchor(Draft& draft) {
    constexpr std::size_t iterations_per_move = 8;
    if (random_.index(iterations_per_move) == 0) draft.start_at(random_.index(draft.gaps()));
  }

  /// Fills the pool.
  Seed ruin(Draft& draft) {
    constexpr std::size_t min_gaps_to_reconnect = 4;
    pool_.clear();
    Seed seed{random_.index(legs_->size())};
    if (draft.gaps() >= min_gaps_to_reconnect && chance(reconnection_rate)) {
      reconnect(draft);
      return seed;
    }
    remove_adjacent_strings(draft, seed.target);
    if (is_orienteering() && chance(forcing_rate))
      seed.forced = few(chance(large_forcing_rate) ? neighbours_needed : max_forced);
    return seed;
  }

  void recreate(Draft& draft, const Seed& seed) {
    shuffle_pool();
    if (seed.forced > 0) {
      insert(draft, seed.target, Insert::always);
      for (const CandidateNeighbour& near : nearest(seed.target, seed.forced - 1))
        insert(draft, near.target, Insert::always);
    }
    for (const std::size_t target : pool_) {
      const bool is_optional = is_orienteering() && !ends_.has(target);
      insert(draft, target, is_optional ? Insert::if_worthwhile : Insert::always);
    }
    if (is_orienteering()) drop_poor_visits(draft);
  }

  /// By Fisher and Yates's method, since `std::shuffle` differs between libraries.
  void shuffle_pool() {
    for (std::size_t i = pool_.size(); i > 1; --i) std::swap(pool_[i - 1], pool_[random_.index(i)]);
  }

  /// Takes out up to `count` visits in a row, at or beside a place.
  void remove_string(Draft& draft, std::size_t place, std::size_t count) {
    const std::size_t first = place - std::min(random_.index(count + 1), place);
    const std::size_t begin = std::max<std::size_t>(first, 1);
    const std::size_t end = std::min(first + count, draft.gaps());
    for (std::size_t i = begin; i < end; ++i) pool_.push_back(draft[i].stop.target);
    if (begin < end) draft.erase(begin, end);
  }

  /// Takes out strings at the visits nearest to the seed. Targets near it that are not on the tour join the pool too.
  void remove_adjacent_strings(Draft& draft, std::size_t seed) {
    std::size_t strings_left = few(max_strings);
    std::size_t longest = max_string_length;
    if (is_orienteering() && chance(long_string_rate)) longest = draft.gaps();

    const auto pool_if_absent = [&](std::size_t target) {
      if (!draft.has(target)) pool_.push_back(target);
    };
    pool_if_absent(seed);
    for (const CandidateNeighbour& near : nearest(seed, few(close_neighbours))) pool_if_absent(near.target);

    const auto remove_string_at = [&](std::size_t target) {
      if (!draft.has(target) || strings_left == 0) return;
      remove_string(draft, draft.place_of(target), few(longest));
      --strings_left;
    };
    remove_string_at(seed);
    for (const CandidateNeighbour& near : nearest(seed, neighbours_needed)) remove_string_at(near.target);

    if (is_orienteering() && chance(far_string_rate)) {
      const std::size_t count = few(longest);
      const std::size_t place = random_.index(draft.gaps());
      remove_string(draft, place, count);
    }
  }

  /// The place of a visit near the one at `place`, or of any if the one that is drawn is not on the tour.
  [[nodiscard]] std::size_t place_near(const Draft& draft, std::size_t place) {
    const auto near = nearest(draft[place].stop.target, few(close_neighbours));
    if (!near.empty() && draft.has(near.back().target)) return draft.place_of(near.back().target);
    return random_.index(draft.gaps());
  }

  /// A 2-opt or 3-opt move between visits that are near each other.
  void reconnect(Draft& draft) {
    constexpr double two_opt_rate = 0.5;
    const std::size_t first = random_.index(draft.gaps());
    const std::size_t second = place_near(draft, first);
    if (chance(two_opt_rate)) {
      reverse_between(draft, first, second);
    } else {
      exchange_between(draft, {first, second, place_near(draft, second)});
    }
  }

  /// The cut before a place (side 0) or after it (side 1), as the place that it lies before.
  [[nodiscard]] static std::size_t cut_beside(const Draft& draft, std::size_t place, std::size_t side) {
    return std::clamp<std::size_t>(place + side, 1, draft.gaps());
  }

  /// 2-opt. Both cuts are on the same side, so that the two visits become neighbours.
  void reverse_between(Draft& draft, std::size_t one, std::size_t other) {
    const std::size_t side = random_.index(2);
    const std::size_t first = cut_beside(draft, std::min(one, other), side);
    const std::size_t end = cut_beside(draft, std::max(one, other), side);
    if (first == end) return;
    draft.reverse(first, end);
    loosen_join(draft, end);
    loosen_join(draft, first);
  }

  /// The 3-opt move that reverses nothing: two stretches change places.
  void exchange_between(Draft& draft, std::array<std::size_t, 3> cuts) {
    static_cast<void>(random_.index(2));  // Unused, but the tour that a seed gives depends on this draw.
    for (std::size_t& cut : cuts) cut = cut_beside(draft, cut, random_.index(2));
    std::sort(cuts.begin(), cuts.end());
    const auto [first, middle, end] = cuts;
    if (first == end) return;
    draft.swap(first, middle, end);
    loosen_join(draft, first + end - middle);
    loosen_join(draft, end);
    loosen_join(draft, first);
  }

  /// A new join seldom suits the visits beside it, so a few are taken out.
  void loosen_join(Draft& draft, std::size_t place) {
    constexpr std::size_t max_removed = 2;
    remove_string(draft, std::min(place, draft.gaps()), random_.index(max_removed + 1));
  }

  /// Greedy insertion with blinks, among the gaps beside the target's neighbours, or all if few of those are visited.
  [[nodiscard]] Insertion cheapest_insertion(const Draft& draft, std::size_t target) {
    constexpr std::size_t min_visited_neighbours = 2;
    Insertion best;
    const auto consider = [&](std::size_t gap) {
      Detour detour = legs_->detour(draft[gap].stop, target, draft[gap + 1].stop);
      detour.length -= draft[gap].leg;
      if (detour.length >= best.detour.length) return;
      const bool blinks = best.detour.length < infinity && chance(blink_rate);
      if (!blinks) best = {detour, gap};
    };

    std::size_t visited_neighbours = 0;
    if (draft.gaps() > 2 * Legs::neighbours_tried) {
      for (const CandidateNeighbour& near : nearest(target, neighbours_needed)) {
        if (!draft.has(near.target)) continue;
        const std::size_t place = draft.place_of(near.target);
        consider(place % draft.gaps());
        if (place > 0) consider(place - 1);
        if (++visited_neighbours == Legs::neighbours_tried) break;
      }
    }
    if (visited_neighbours < min_visited_neighbours) {
      for (std::size_t gap = 0; gap < draft.gaps(); ++gap) consider(gap);
    }
    if (!ends_.first) consider(0);
    if (!ends_.destination()) consider(draft.gaps() - 1);
    return best;
  }

  void insert(Draft& draft, std::size_t target, Insert rule) {
    if (draft.has(target)) return;
    const auto [detour, gap] = cheapest_insertion(draft, target);
    if (rule == Insert::if_worthwhile) {
      const double cost = penalty_.penalty_of(draft.length + detour.length) - penalty_.penalty_of(draft.length);
      if (cost >= penalty_.worth_of(target)) return;
    }
    draft.insert(gap, {static_cast<std::uint32_t>(target), detour.state});
  }

  /// While the tour is over the limit, drops the visit that least earns its detour, if one does not.
  void drop_poor_visits(Draft& draft) {
    while (draft.length > penalty_.max_length()) {
      const double penalty = penalty_.penalty_of(draft.length);
      double best_gain = 0;
      std::size_t poorest = 0;
      for (std::size_t i = 1; i < draft.gaps(); ++i) {
        const std::size_t target = draft[i].stop.target;
        const double saving = draft[i - 1].leg + draft[i].leg - legs_->length(draft[i - 1].stop, draft[i + 1].stop);
        const double gain = penalty - penalty_.penalty_of(draft.length - saving) - penalty_.worth_of(target);
        if (gain <= best_gain || ends_.has(target)) continue;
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
  LengthPenalty penalty_;
  std::vector<std::size_t> pool_;  // The absent targets that may be put in.
};

}  // namespace kinopath::detail
