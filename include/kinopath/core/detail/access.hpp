#pragma once

#include <type_traits>
#include <utility>

namespace kinopath::detail {

/// A public class befriends this to show the rest of the library what it keeps from users: its member `core_`, and
/// its private constructors.
struct Access {
  template <class Object>
  [[nodiscard]] static auto core(Object& object) -> decltype((object.core_)) {
    return object.core_;
  }

  template <class Object, class... Arguments>
  [[nodiscard]] static Object make(Arguments&&... arguments) {
    return Object{std::forward<Arguments>(arguments)...};
  }
};

template <class Object>
[[nodiscard]] auto core_of(Object& object) -> decltype(Access::core(object)) {
  return Access::core(object);
}

template <class Object>
using CoreOf = std::remove_reference_t<decltype(core_of(std::declval<Object&>()))>;

}  // namespace kinopath::detail
