#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include <kinopath/io/detail/records.hpp>
#include <kinopath/io/ros_map.hpp>

#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace {

using namespace std::string_literals;

const std::string map_yaml =
    "image: image\nresolution: 0.05\norigin: [1, -2, 0.5]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n";
const std::string small_pgm = "P5 3 2 255\n\xFE\x00\xCD\x80\xFE\x32"s;

std::string replaced(std::string text, const std::string& old, const std::string& with) {
  return text.replace(text.find(old), old.size(), with);
}

std::vector<int> cells_of(const std::string& yaml, const std::string& image, const WarningHandler& warn = {}) {
  const support::Scratch scratch;
  scratch.write("image", image);
  const OccupancyGrid grid = read_ros_map(scratch.write("map.yaml", yaml), warn);
  return {grid.cells().begin(), grid.cells().end()};
}

std::string png_of(std::vector<std::uint8_t> bytes, png_uint_32 width, png_uint_32 height, int type, int interlace) {
  std::string file;
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  const auto append = [](png_structp self, png_bytep data, std::size_t count) {
    static_cast<std::string*>(png_get_io_ptr(self))->append(data, data + count);
  };
  png_set_write_fn(png, &file, append, [](png_structp) {});
  png_set_IHDR(png, info, width, height, 8, type, interlace, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  std::vector<png_bytep> rows;
  for (std::size_t at = 0; at < bytes.size(); at += bytes.size() / height) rows.push_back(&bytes[at]);
  png_set_rows(png, info, rows.data());
  png_write_png(png, info, PNG_TRANSFORM_IDENTITY, nullptr);
  png_destroy_write_struct(&png, &info);
  return file;
}

std::uint32_t checksum_of(std::span<const Occupancy> cells) {
  std::uint32_t crc = ~0U;
  for (const Occupancy cell : cells) {
    crc ^= static_cast<std::uint8_t>(cell);
    for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1U) ^ (0xEDB88320U * (crc & 1U));
  }
  return ~crc;
}

}  // namespace

TEST_CASE("Published ROS maps give the published cells") {
  if (!support::has_data("ros-maps/cells.csv")) return;
  const detail::TextFile file{support::data("ros-maps/cells.csv")};
  detail::Records rows{file.text(), ','};
  REQUIRE(rows.next());
  while (rows.next()) {
    const auto grid = read_ros_map(support::data("ros-maps") / rows.fields().front(), {});
    CHECK(checksum_of(grid.cells()) == std::stoul(std::string{rows.fields().back()}, nullptr, 16));
  }
}

TEST_CASE("Each mode of a ROS map follows the map server") {
  CHECK(cells_of(map_yaml, small_pgm) == std::vector{-1, 0, 100, 0, 100, -1});
  CHECK(cells_of(map_yaml + "mode: Scale", small_pgm) == std::vector{67, 0, 100, 0, 100, 0});
  CHECK(cells_of(map_yaml + "mode: raw", small_pgm) == std::vector{-1, -1, 50, -1, 0, -1});
  CHECK(cells_of(replaced(map_yaml, "negate: 0", "negate: true"), small_pgm) == std::vector{-1, 100, -1, 100, 0, 100});
}

TEST_CASE("Every kind of image gives the same map") {
  const auto expected = cells_of(map_yaml, small_pgm);
  CHECK(cells_of(map_yaml, "P2\r\n# a comment\r\n3 2\r\n255\r\n254 0 205\r\n128 254 50\r\n") == expected);
  CHECK(cells_of(map_yaml, "P5 3 2 65535\n\xFE\xFE\0\0\xCD\xCD\x80\x80\xFE\xFE\x32\x32"s) == expected);
  CHECK(cells_of(map_yaml, "P3 3 2 255 254 254 254 0 0 0 200 205 210 0 129 255 254 254 254 50 50 50") == expected);
  for (const int interlace : {PNG_INTERLACE_NONE, PNG_INTERLACE_ADAM7}) {
    CHECK(cells_of(map_yaml, png_of({254, 0, 205, 128, 254, 50}, 3, 2, PNG_COLOR_TYPE_GRAY, interlace)) == expected);
  }
  CHECK(cells_of(map_yaml, png_of({0, 255, 0, 254}, 2, 1, PNG_COLOR_TYPE_GA, 0)) == std::vector{100, -1});
}

TEST_CASE("BMP and JPEG maps are read, unless they are cut short") {
  // The pixels of `small_pgm` in 24 bits, from the bottom row up.
  const std::string bmp = "BM\x4E\0\0\0\0\0\0\0\x36\0\0\0\x28\0\0\0\3\0\0\0\2\0\0\0\1\0\x18\0"s +
                          std::string(24, '\0') +
                          "\x80\x80\x80\xFE\xFE\xFE\x32\x32\x32\0\0\0\xFE\xFE\xFE\0\0\0\xCD\xCD\xCD\0\0\0"s;
  // Two blocks of 8 x 8 with no detail, whose means are 128 + 126 and 128 - 126.
  const std::string quantiser = "\xFF\xDB\0\x43\0"s + std::string(64, '\x10');
  const std::string frame = "\xFF\xC0\0\x0B\x08\0\x08\0\x10\1\1\x11\0"s;
  const std::string codes =
      "\xFF\xC4\0\x15\0\0\2"s + std::string(14, '\0') + "\6\7\xFF\xC4\0\x14\x10\1"s + std::string(16, '\0');
  const std::string scan = "\xFF\xDA\0\x08\1\1\0\0\x3F\0\x3F\x20\x5F"s;
  const std::string jpeg = "\xFF\xD8" + quantiser + frame + codes + scan + "\xFF\xD9";

  CHECK(cells_of(map_yaml, bmp) == cells_of(map_yaml, small_pgm));
  const std::vector<int> cells = cells_of(map_yaml, jpeg);
  REQUIRE(cells.size() == 128);
  for (std::size_t i = 0; i < cells.size(); ++i) CHECK(cells[i] == (i % 16 < 8 ? 0 : 100));
  for (const std::string& image : {bmp, jpeg}) {
    for (std::size_t size = 0; size < image.size(); ++size)
      CHECK_THROWS_AS(detail::decode_image("image", image.substr(0, size)), InputError);
  }
  const std::string too_many_codes = "\xFF\xC4\1\x33\0"s + std::string(16, '\x12') + std::string(288, '\1');
  const std::string early = "\xFF\xD8" + too_many_codes + quantiser + frame + codes + scan + "\xFF\xD9";
  const std::string late = "\xFF\xD8" + quantiser + frame + codes + scan + too_many_codes + scan + "\xFF\xD9";
  CHECK_REFUSED("is a broken BMP or JPEG", detail::decode_image("image", early));
  CHECK_REFUSED("is a broken BMP or JPEG", detail::decode_image("image", late));
}

TEST_CASE("Colours are weighed by their luminance") {
  const std::vector<std::uint8_t> greys{76, 150, 29};  // 0.299, 0.587 and 0.114 of 255.
  CHECK(detail::decode_image("image", "P3 3 1 9 9 0 0 0 9 0 0 0 9").grey == greys);
  CHECK(detail::decode_image("image", png_of({255, 0, 0, 0, 255, 0, 0, 0, 255}, 3, 1, PNG_COLOR_TYPE_RGB, 0)).grey ==
        greys);
}

TEST_CASE("Bytes after the pixels of a PGM are left out with a warning") {
  std::string warning;
  const auto keep = [&](const std::string& message) { warning = message; };
  CHECK(cells_of(map_yaml, small_pgm + "\n\0\0\0"s, keep) == cells_of(map_yaml, small_pgm));
  CHECK(warning.find("3 bytes after its 3 x 2 pixels") != std::string::npos);
}

TEST_CASE("The start of an image is enough to refuse its size") {
  CHECK_REFUSED("out of range", detail::screen_image("image", "P5 # A comment\n24000 24000 2"));
  CHECK_REFUSED("out of range", detail::screen_image("image", "\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\2\0\0\0\0\0\1"s));
  CHECK_NOTHROW(detail::screen_image("image", "P5 # A comment that goes on"));
}

TEST_CASE("A threshold that frees the unknown grey is warned of") {
  std::string warning;
  const auto keep = [&](const std::string& message) { warning = message; };
  cells_of(map_yaml, small_pgm, keep);
  CHECK(warning.empty());
  cells_of(replaced(map_yaml, "0.196", "0.25"), small_pgm, keep);
  CHECK(warning.find("1 cells of grey 205") != std::string::npos);
}

TEST_CASE("A broken ROS map is refused with its file and line and cause") {
  const auto with = [](const std::string& old, const std::string& text) {
    cells_of(replaced(map_yaml, old, text), small_pgm);
  };
  CHECK_REFUSED("map.yaml: the key 'resolution' is missing", with("resolution", "#"));
  CHECK_REFUSED("map.yaml:2: resolution must be a finite number", with("0.05", ".nan"));
  CHECK_REFUSED("map.yaml:2: resolution must be from", with("0.05", "-1"));
  CHECK_REFUSED("map.yaml:3: origin must be three", with(", 0.5]", "]"));
  CHECK_REFUSED("map.yaml:5: negate is given twice", with("negate: 0", "negate: 0\nnegate: 1"));
  CHECK_REFUSED("map.yaml:6: free_thresh must not be above", with("0.196", "0.9"));
  CHECK_REFUSED("map.yaml:4: mode must be", with("negate", "mode: fuzzy\nnegate"));
  CHECK_REFUSED("is not YAML", with("0.5]", "0.5"));
  CHECK_REFUSED("gone.pgm: cannot be opened", with("image: image", "image: gone.pgm"));

  const std::string png = png_of({1, 2, 3, 4}, 2, 2, PNG_COLOR_TYPE_GRAY, 0);
  for (std::size_t size = 4; size < png.size(); ++size)
    CHECK_REFUSED("cut short", cells_of(map_yaml, png.substr(0, size)));
  CHECK_REFUSED("cut short", cells_of(map_yaml, "P5 40 30 255\nabc"));
  CHECK_REFUSED("out of range", cells_of(map_yaml, "P5 2000000000 2000000000 255\nabc"));
  CHECK_REFUSED("image:2: a pixel is above", cells_of(map_yaml, "P2 2 1 9\n1 10"));
  CHECK_REFUSED("more data", cells_of(map_yaml, "P2 1 1 9\n1 1"));
  CHECK_REFUSED("is not a PGM", cells_of(map_yaml, "GIF89a"));
}
