#pragma once

// What a search knows of each node that it has met, under a number that it gives the node.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/search/graph.hpp>

namespace kinopath::detail {

inline constexpr std::uint32_t no_id = std::numeric_limits<std::uint32_t>::max();

template <class Cost>
struct Label {
  Cost cost{};
  std::uint32_t parent = no_id;
  std::uint32_t stamp = 0;  ///< The table's `open()` or `closed()` if this search has reached the node.
};

/// Each search has stamps of its own, so nothing is cleared between searches.
class Stamps {
 public:
  [[nodiscard]] std::uint32_t open() const { return open_; }
  [[nodiscard]] std::uint32_t closed() const { return open_ + 1; }

 protected:
  /// False when the stamps start again, and the old ones must be wiped.
  bool advance() {
    open_ = open_ < no_id - 3 ? open_ + 2 : 2;
    return open_ != 2;
  }

 private:
  std::uint32_t open_ = 2;
};

/// For any graph: a hash table with open addressing.
template <Graph G>
class NodeTable : public Stamps {
 public:
  using Node = G::Node;

  explicit NodeTable(const G& graph) : graph_{&graph} {}

  void restart() {
    if (!advance()) std::ranges::fill(slots_, Slot{});
    entries_.clear();
  }

  /// Gives the node a number if it has none.
  [[nodiscard]] std::uint32_t id_of(const Node& node) {
    if (2 * entries_.size() >= slots_.size()) grow();
    Slot& slot = slots_[slot_of(node)];
    if (slot.stamp != open()) {
      slot = {static_cast<std::uint32_t>(entries_.size()), open()};
      entries_.push_back({node, {}});
    }
    return slot.id;
  }

  [[nodiscard]] std::uint32_t find(const Node& node) const {
    if (slots_.empty()) return no_id;
    const Slot& slot = slots_[slot_of(node)];
    return slot.stamp == open() ? slot.id : no_id;
  }

  [[nodiscard]] Node node(std::uint32_t id) const { return entries_[id].node; }

  /// Nodes that compare equal may still differ. The one that was reached most cheaply is kept.
  void replace(std::uint32_t id, const Node& node) { entries_[id].node = node; }

  [[nodiscard]] auto& operator[](std::uint32_t id) { return entries_[id].label; }
  [[nodiscard]] const auto& operator[](std::uint32_t id) const { return entries_[id].label; }

 private:
  struct Entry {
    Node node;
    Label<typename G::Cost> label;
  };

  struct Slot {
    std::uint32_t id = 0;
    std::uint32_t stamp = 0;
  };

  [[nodiscard]] std::size_t slot_of(const Node& node) const {
    std::uint64_t hash = 0;
    if constexpr (requires { graph_->hash(node); }) {
      hash = graph_->hash(node);
    } else {
      hash = std::hash<Node>{}(node);
    }
    // Users' hashes are often the identity, so they are mixed.
    std::size_t slot = static_cast<std::size_t>(((hash ^ (hash >> 32U)) * 0x9e3779b97f4a7c15U) >> 32U);
    for (;; ++slot) {
      slot &= slots_.size() - 1;
      if (slots_[slot].stamp != open() || entries_[slots_[slot].id].node == node) return slot;
    }
  }

  void grow() {
    slots_.assign(std::max<std::size_t>(2 * slots_.size(), 256), {});
    for (std::uint32_t id = 0; id < entries_.size(); ++id) slots_[slot_of(entries_[id].node)] = {id, open()};
  }

  const G* graph_;
  std::vector<Entry> entries_;
  std::vector<Slot> slots_;
};

/// For a dense graph: an array.
template <DenseGraph G>
class NodeTable<G> : public Stamps {
 public:
  using Node = G::Node;

  explicit NodeTable(const G& graph) : graph_{&graph} {}

  void restart() {
    if (!advance()) labels_.clear();
    if (graph_->size() >= no_id) throw InputError{"a dense graph must have under 2^32 nodes"};
    labels_.resize(graph_->size());
  }

  [[nodiscard]] std::uint32_t id_of(Node node) const {
    return static_cast<std::uint32_t>(require_node(node, labels_.size()));
  }
  [[nodiscard]] std::uint32_t find(Node node) const {
    return require_node(node, graph_->size()) < labels_.size() ? id_of(node) : no_id;
  }
  [[nodiscard]] static Node node(std::uint32_t id) { return static_cast<Node>(id); }
  static void replace(std::uint32_t /*id*/, Node /*node*/) {}

  [[nodiscard]] auto& operator[](std::uint32_t id) { return labels_[id]; }
  [[nodiscard]] const auto& operator[](std::uint32_t id) const { return labels_[id]; }

 private:
  const G* graph_;
  std::vector<Label<typename G::Cost>> labels_;
};

}  // namespace kinopath::detail
