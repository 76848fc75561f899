# shellcheck shell=bash
# What the scripts share. They run from the project's root.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# shellcheck disable=SC2034
{
  command_packages=(g++ cmake ninja-build libeigen3-dev libnanoflann-dev libyaml-cpp-dev libpng-dev libcli11-dev
    nlohmann-json3-dev libboost-dev liburdfdom-dev libtinyxml2-dev pkg-config coinor-libcbc-dev libstb-dev
    libgeographiclib-dev libassimp-dev)
  test_packages=("${command_packages[@]}" catch2 libgeos-dev libfcl-dev libnav-msgs-dev libtrajectory-msgs-dev)
  benchmark_packages=("${command_packages[@]}" libompl-dev libcgal-dev libfcl-dev)
}

# Installs those of the Debian or Ubuntu packages that are missing, and says which.
install_missing() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu. Install the equivalents of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing: ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  local in_turn=(flock /etc/apt) # apt fails if another script is installing.
  "${in_turn[@]}" "${as_root[@]}" apt-get update -qq
  "${in_turn[@]}" "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
}

# configure FOLDER [CMAKE_OPTION...]
configure() {
  local folder=$1 generator=()
  shift
  [[ -f $folder/CMakeCache.txt ]] || ! command -v ninja >/dev/null || generator=(-G Ninja)
  cmake -S . -B "$folder" "${generator[@]}" --log-level=WARNING "$@" >&2
}

# build FOLDER [CMAKE_BUILD_OPTION...]
build() {
  cmake --build "$@" --parallel "$(getconf _NPROCESSORS_ONLN)" >&2
}
