#include <algorithm>
#include <locale>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/readers.hpp"

namespace {

std::string sample_named(const std::string& name) { return detail::read_file("tests/io/samples/" + name, 4096); }

std::vector<double> numbers_in(const std::string& name, const std::string& bytes) {
  return support::Reading{name, bytes}.numbers;
}

std::string with_each(const std::string& text, std::string_view old_ones, std::string_view replacement) {
  std::string result;
  for (const char& c : text)
    result += old_ones.find(c) != std::string_view::npos ? replacement : std::string_view{&c, 1};
  return result;
}

std::string in_capitals(std::string text) {
  for (char& c : text) c = std::toupper(c, std::locale::classic());
  return text;
}

std::string in_two_bytes(const std::string& ascii, bool is_big_endian) {
  std::string bytes = is_big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char c : ascii) bytes += is_big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

std::string repeated(std::string_view text, std::size_t count) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

struct DecimalCommas : std::numpunct<char> {
  [[nodiscard]] char do_decimal_point() const override { return ','; }
  [[nodiscard]] char do_thousands_sep() const override { return '.'; }
  [[nodiscard]] std::string do_grouping() const override { return "\3"; }
};

const std::vector<std::string> samples_of_lines{"queries.csv", "waypoints.csv", "rewards.csv",
                                                "course.txt",  "cities.oplib",  "matrix.tsp",
                                                "room.scen",   "goals.csv",     "priorities.csv"};

}  // namespace

TEST_CASE("Every text format reads alike in any encoding, letter case and locale") {
  for (const auto& entry : std::filesystem::directory_iterator{"tests/io/samples"}) {
    const std::string name = entry.path().filename().string();
    const std::string clean = sample_named(name);
    const auto expected = numbers_in(name, clean);
    std::vector variants{std::string{detail::byte_order_mark}.append(clean), with_each(clean, "\n", "\r\n"),
                         with_each(clean, "\n", "\r"), with_each(clean, "\n", " \n\n"), in_capitals(clean)};
    if (name != "room.pgm") variants.insert(variants.end(), {in_two_bytes(clean, true), in_two_bytes(clean, false)});
    CAPTURE(name);
    CHECK(!expected.empty());
    for (const std::string& variant : variants) {
      CAPTURE(variant);
      CHECK(numbers_in(name, variant) == expected);
    }
    const std::locale before = std::locale::global({std::locale::classic(), new DecimalCommas});
    CHECK(numbers_in(name, clean) == expected);
    std::locale::global(before);
  }
}

TEST_CASE("Formats of lines take a title, tabs, and semicolons with decimal commas") {
  for (const std::string& name : samples_of_lines) {
    const std::string clean = sample_named(name);
    for (const std::string& variant : {std::string{"Tour de Z\xFCrich\n\n"}.append(clean), with_each(clean, " ,", "\t"),
                                       with_each(with_each(clean, " ,", ";"), ".", ",")}) {
      CAPTURE(name, variant);
      CHECK(numbers_in(name, variant) == numbers_in(name, clean));
    }
  }
  for (const std::string name : {"room.map", "sheds.wkt"})
    CHECK(numbers_in(name, std::string{"Plan (north)\n"}.append(sample_named(name))) ==
          numbers_in(name, sample_named(name)));
  CHECK(numbers_in("sheds.wkt", "id;WKT;name\n1;\"POLYGON((0 0,1.5 0,0 2,0 0))\";shed\n") ==
        std::vector{0.0, 0.0, 1.5, 0.0, 0.0, 2.0, 0.0, 0.0});
}

TEST_CASE("A column's name may be written as words") {
  for (const std::string header : {"x,y,Heading Min,Heading Max", "X,Y,headingMin,heading-max (rad)"}) {
    CHECK(numbers_in("waypoints.csv", header + "\n0,1,2,3\n") ==
          numbers_in("waypoints.csv", "x,y,heading_min,heading_max\n0,1,2,3\n"));
  }
}

TEST_CASE("A formula that failed in the first column is no comment") {
  for (const std::string row : {"#DIV/0!,2", "#N/A,#N/A", "#NAME?,2", "#WERT!,2", "####,2"}) {
    CHECK_REFUSED("rewards.csv:2: x must be a finite number", numbers_in("rewards.csv", "x,y\n" + row + "\n3,4\n"));
    CHECK_REFUSED("rewards.csv:1: is neither numbers", numbers_in("rewards.csv", row + "\n3,4\n"));
  }
  CHECK_REFUSED("course.txt:3", numbers_in("course.txt", "9 1\n0 0 0\n#REF! 1 0\n1 1 1\n"));
  for (const std::string row : {"#1.5,2", "# 1.5,2", "#NOTE", "#run,2", "#####"})
    CHECK(numbers_in("rewards.csv", "x,y\n" + row + "\n3,4\n") == numbers_in("rewards.csv", "x,y\n3,4\n"));
}

TEST_CASE("What is ambiguous is refused with its cause") {
  CHECK_REFUSED("may have decimals or thousands", numbers_in("rewards.csv", "x\ty\n1,200\t3\n"));
  CHECK_REFUSED("may have decimals or thousands", numbers_in("rewards.csv", "x;y\n1.200;3\n"));
  CHECK_REFUSED("no marks between thousands", numbers_in("rewards.csv", "x;y\n1.200,5;3\n"));
  CHECK_REFUSED("x is in 'mm'", numbers_in("rewards.csv", "x (mm),y (mm)\n1,2\n"));
  CHECK_REFUSED("rewards.csv:3: looks like a row of totals", numbers_in("rewards.csv", "id,x,y\na,1,2\nTotal,1,2\n"));
  CHECK_REFUSED("only decimal points", numbers_in("sheds.wkt", "POLYGON((0,5 0, 1 0, 0 2))"));
  CHECK_REFUSED("the key 'type' twice", numbers_in("sheds.geojson", R"({"type": "Point", "type": "Polygon"})"));
  CHECK_REFUSED("decimal point", numbers_in("room.yaml", "image: a\nresolution: 0,05\n"));
  CHECK_REFUSED("workbook", numbers_in("queries.csv", "PK\3\4"));
}

TEST_CASE("A file past a limit is refused") {
  CHECK_REFUSED("nested over 64", numbers_in("sheds.geojson", repeated("[", 100'000)));
  CHECK_REFUSED("nested over 64", numbers_in("sheds.wkt", repeated("GEOMETRYCOLLECTION(", 100'000)));
  CHECK_REFUSED("nested over 64", numbers_in("leg.urdf", repeated("<robot>", 100'000)));
  CHECK_REFUSED("nested over 64", numbers_in("room.yaml", repeated("[", 100) + repeated("]", 100)));
  CHECK_REFUSED("16384 columns", numbers_in("rewards.csv", repeated("x,y,", 10'000) + "z\n"));
  CHECK_REFUSED("100 attributes", numbers_in("leg.urdf", repeated("<robot", 1) + repeated(" a='1'", 101) + "/>"));
  CHECK_REFUSED("10000 links",
                numbers_in("leg.urdf", repeated("<robot>", 1) + repeated("<link/>", 10'001) + "</robot>"));
  CHECK_REFUSED("over the limit", numbers_in("room.map", "height 60000\nwidth 60000\nmap\n"));
  CHECK_REFUSED("cut short", numbers_in("room.pgm", "P5 20000 20000 255 "));
  CHECK_REFUSED("more than the file can hold", numbers_in("matrix.tsp", "DIMENSION: 9000000\n"));
}
