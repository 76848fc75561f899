#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <utility>
#include <vector>

namespace kinopath::detail {

inline constexpr std::uint32_t no_id = std::numeric_limits<std::uint32_t>::max();

/// By the member `hash` of a graph or a game, if it has one.
template <class Key>
[[nodiscard]] std::uint64_t hash_in([[maybe_unused]] const auto& owner, const Key& key) {
  if constexpr (requires { owner.hash(key); }) {
    return owner.hash(key);
  } else {
    return std::hash<Key>{}(key);
  }
}

/// Numbers keys from 0, and keeps a value for each. It never stops for long, so a search can keep to its budget:
/// entries stay in their blocks, the index grows a part at a time, and millions of them are freed at once.
template <class Key, class Value>
class HashTable {
 public:
  struct Entry {
    Key key;
    Value value;
  };

  [[nodiscard]] std::uint32_t size() const { return size_; }
  [[nodiscard]] Entry& operator[](std::uint32_t id) { return blocks_[id / block_size][id % block_size]; }
  [[nodiscard]] const Entry& operator[](std::uint32_t id) const { return blocks_[id / block_size][id % block_size]; }

  /// It keeps its memory.
  void clear() {
    for (std::size_t block = 0; block * block_size < size_; ++block) blocks_[block].clear();
    for (Part& part : parts_) part.count = 0;
    size_ = 0;
    if (++round_ == 0) *this = {};
  }

  /// Gives the key a number if it has none.
  [[nodiscard]] std::uint32_t id_of(const Key& key, std::uint64_t hash) {
    const auto [number, mark] = spread(hash);
    Part& part = parts_[number];
    if (2 * part.count >= part.slots.size()) grow(part);
    Slot& slot = part.slots[slot_of(part, mark, key)];
    if (slot.round == round_) return slot.id;
    if (size_ == blocks_.size() * block_size) blocks_.emplace_back().reserve(block_size);
    blocks_[size_ / block_size].push_back({key, {}});
    slot = {size_, mark, round_};
    ++part.count;
    return size_++;
  }

  [[nodiscard]] std::uint32_t find(const Key& key, std::uint64_t hash) const {
    const auto [number, mark] = spread(hash);
    const Part& part = parts_[number];
    if (part.count == 0) return no_id;
    const Slot& slot = part.slots[slot_of(part, mark, key)];
    if (slot.round != round_) return no_id;
    return slot.id;
  }

 private:
  static constexpr std::size_t block_size = 512;
  static constexpr std::size_t least_slots = 32;
  static constexpr unsigned part_bits = 4;  // With sixteen parts, one growth moves a sixteenth of the index.

  struct Slot {
    std::uint32_t id = 0;
    std::uint32_t mark = 0;   ///< Bits of the key's hash.
    std::uint32_t round = 0;  ///< The slot is empty unless this is the table's.
  };

  /// With open addressing.
  struct Part {
    std::vector<Slot> slots;
    std::size_t count = 0;
  };

  /// A part and a mark. Users' hashes are often the identity, so they are mixed.
  [[nodiscard]] static std::pair<std::size_t, std::uint32_t> spread(std::uint64_t hash) {
    constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15U;  // Of Fibonacci hashing, whose high bits are the best.
    const std::uint64_t mixed = (hash ^ (hash >> 32U)) * golden_ratio;
    return {mixed >> (64 - part_bits), static_cast<std::uint32_t>(mixed >> (32 - part_bits))};
  }

  [[nodiscard]] std::size_t slot_of(const Part& part, std::uint32_t mark, const Key& key) const {
    for (std::size_t place = mark;; ++place) {
      const Slot& slot = part.slots[place &= part.slots.size() - 1];
      if (slot.round != round_ || (slot.mark == mark && (*this)[slot.id].key == key)) return place;
    }
  }

  void grow(Part& part) const {
    std::vector<Slot> slots(std::max<std::size_t>(2 * part.slots.size(), least_slots));
    for (const Slot& slot : part.slots) {
      if (slot.round != round_) continue;
      std::size_t place = slot.mark;
      while (slots[place &= slots.size() - 1].round == round_) ++place;
      slots[place] = slot;
    }
    part.slots = std::move(slots);
  }

  std::vector<std::vector<Entry>> blocks_;
  std::array<Part, 1U << part_bits> parts_{};
  std::uint32_t size_ = 0;
  std::uint32_t round_ = 1;
};

}  // namespace kinopath::detail
