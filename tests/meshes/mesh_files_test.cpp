#include <array>
#include <bit>
#include <cctype>
#include <cstdlib>
#include <filesystem>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/io/meshes.hpp>

#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace mesh_files_test {
namespace {

// Each file has the one triangle (1, 0, 0), (0, 2, 0), (0, 0, 3).
const std::string text_stl =
    "solid a\nfacet normal 0 0 0\nouter loop\nvertex 1 0 0\nvertex 0 2 0\nvertex 0 0 3\nendloop\nendfacet\nendsolid "
    "a\n";
const std::string obj = "mtllib gone.mtl\nusemtl red\nv 1 0 0\nv 0 2 0\nv 0 0 3\nf 1 2 3";

/// Many exporters start the title with "solid", as a text file does.
std::string binary_stl(char count = 1, float height = 3) {
  std::string bytes = "solid" + std::string(75, ' ') + count + std::string(3, '\0');
  for (const float number : {0.F, 0.F, 0.F, 1.F, 0.F, 0.F, 0.F, 2.F, 0.F, 0.F, 0.F, height})
    bytes.append(std::bit_cast<std::array<char, 4>>(number).data(), 4);
  return bytes + std::string(2, '\0');
}

std::string collada(const std::string& asset, const std::string& node = "") {
  return R"(<?xml version="1.0"?><COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1"><asset>)" +
         asset + R"(</asset><library_geometries><geometry id="g"><mesh><source id="p">
<float_array id="a" count="9">1 0 0 0 2 0 0 0 3</float_array><technique_common><accessor source="#a" count="3" stride="3">
<param name="X" type="float"/><param name="Y" type="float"/><param name="Z" type="float"/></accessor></technique_common>
</source><vertices id="v"><input semantic="POSITION" source="#p"/></vertices><triangles count="1">
<input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles></mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="s"><node id="n">)" +
         node + R"(<instance_geometry url="#g"/></node></visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#s"/></scene></COLLADA>)";
}

/// The sum of the corners of its one triangle.
bool has_corner_sum(const TriangleMesh& mesh, const Vector<3>& sum) {
  const auto [a, b, c] = mesh.triangles.at(0);
  return mesh.triangles.size() == 1 && (mesh.vertices[a] + mesh.vertices[b] + mesh.vertices[c]).isApprox(sum, 1e-6);
}

std::string urdf_with(const std::string& attributes) {
  return "<robot name='r'>\n<link name='hand'><visual><geometry><mesh "
         "filename='gone.dae'/></geometry></visual><collision>"
         "<origin xyz='0 0 1'/><geometry><mesh " +
         attributes + "/></geometry></collision></link></robot>";
}

TEST_CASE("STL, OBJ and COLLADA give the same triangle, as people save them") {
  const support::Scratch scratch;
  std::string windows = "\xEF\xBB\xBF\r\n";
  for (const char c : text_stl)
    windows += c == '\n' ? std::string{"\r\n"} : std::string{static_cast<char>(std::toupper(c))};
  for (const auto& file :
       {scratch.write("a.stl", text_stl), scratch.write("b.STL", binary_stl()), scratch.write("c.stl", windows),
        scratch.write("d.stl", binary_stl() + "\n"), scratch.write("a.obj", obj),
        scratch.write("a.dae", collada("<up_axis>Z_UP</up_axis>")), scratch.write("b.dae", collada(""))}) {
    CAPTURE(file);
    CHECK(has_corner_sum(read_mesh(file), {1, 2, 3}));
    CHECK(has_corner_sum(read_mesh(file, {2, -1, 0.5}), {2, -2, 1.5}));
  }
  CHECK(read_mesh(scratch.write("quad.obj", "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf -4 -3 -2 -1\nl 1 3\n"))
            .triangles.size() == 2);

  const TriangleMesh mirrored = read_mesh(scratch / "a.stl", {1, 1, -1});
  const auto [a, b, c] = mirrored.triangles[0];
  CHECK(detail::triple_product(mirrored.vertices[a], mirrored.vertices[b], mirrored.vertices[c]) > 0);
}

TEST_CASE("COLLADA's unit and nodes are applied, and its up axis turns nothing") {
  const support::Scratch scratch;
  std::string warnings;
  const auto read = [&](const std::string& text) {
    return read_mesh(scratch.write("a.dae", text), {1, 1, 1}, [&](const std::string& message) { warnings += message; });
  };
  CHECK(has_corner_sum(read(collada("<unit meter='0.001'/><up_axis>Z_UP</up_axis>", "<translate>0 0 10</translate>")),
                       {0.001, 0.002, 0.033}));
  CHECK(warnings.empty());
  CHECK(has_corner_sum(read(collada("<up_axis>Y_UP</up_axis>")), {1, 2, 3}));
  CHECK(warnings.find("a.dae:1: its up axis is Y_UP") != std::string::npos);
}

TEST_CASE("A mesh that is cut short, damaged or huge is refused by its name") {
  const support::Scratch scratch;
  const auto read = [&](const char* name, const std::string& bytes) { return read_mesh(scratch.write(name, bytes)); };
  for (const auto& [name, bytes] : {std::pair{"a.stl", text_stl}, {"b.stl", binary_stl()}, {"a.dae", collada("")}}) {
    for (std::size_t size = 0; size + 12 < bytes.size(); size += 7)
      CHECK_REFUSED(name, read(name, bytes.substr(0, size)));
  }
  CHECK_REFUSED("a.stl: is cut short: it should have 100 triangles, but has 1", read("a.stl", binary_stl(100)));
  CHECK_REFUSED("a.obj:7: is cut short", read("a.obj", obj + "\nf 1 2"));
  CHECK_REFUSED("a.obj: cannot be read as a mesh", read("a.obj", obj + "\nf 1 2 9\n"));
  CHECK_REFUSED("a.obj: ", read("a.obj", "v 1 0 0\nv 0 2 0\nv 0 0 3\n"));
  CHECK_REFUSED("not finite", read("a.stl", binary_stl(1, std::numeric_limits<float>::quiet_NaN())));
  CHECK_REFUSED("git lfs pull", read("a.stl", "version https://git-lfs.github.com/spec/v1\n"));
  CHECK_REFUSED("must end in .stl, .obj or .dae", read("a.step", text_stl));
  CHECK_REFUSED("the scale of a mesh", read_mesh(scratch / "a.stl", {1, 0, 1}));
  std::filesystem::resize_file(scratch / "a.stl", 1U << 30U);
  CHECK_REFUSED("a.stl: is larger than the limit of 128 MiB", read_mesh(scratch / "a.stl"));
}

TEST_CASE("COLLADA whose counts or indices are wrong is refused, unless the triangles do not need them") {
  const support::Scratch scratch;
  const auto read_with = [&](const std::string& right, const std::string& wrong) {
    std::string text = collada("");
    return read_mesh(scratch.write("a.dae", text.replace(text.find(right), right.size(), wrong)));
  };
  CHECK_REFUSED("a.dae: cannot be read as a mesh", read_with(R"(stride="3")", R"(stride="99999")"));
  CHECK_REFUSED("a.dae: cannot be read as a mesh", read_with(R"(count="9")", R"(count="0")"));
  CHECK_REFUSED("a.dae:2: the count of <float_array>", read_with(R"(count="9")", R"(count="-1")"));
  CHECK_REFUSED("a.dae:5: <p> must hold only whole numbers", read_with("<p>0 1 2", "<p>0 1 nan"));
  CHECK(has_corner_sum(read_with(R"(count="3")", R"(count="9")"), {1, 2, 3}));
}

TEST_CASE("A URDF's meshes are found from its own place, by a package's name, or by the ROS search paths") {
  const support::Scratch scratch;
  for (const char* folder :
       {"src/arm/urdf", "src/arm/meshes", "src/tool", "prefix/share/far", "old/deep/er", "other"}) {
    std::filesystem::create_directories(scratch / folder);
    scratch.write(folder + std::string{"/a.stl"}, text_stl);
  }
  scratch.write("src/arm/package.xml", "<package><name> arm_description </name></package>");
  scratch.write("old/deep/er/package.xml", "<package><name>crawled</name></package>");
  setenv("AMENT_PREFIX_PATH", ("/absent:" + (scratch / "prefix").string()).c_str(), 1);
  setenv("ROS_PACKAGE_PATH", (scratch / "old").c_str(), 1);
  const auto read = [&](const std::string& filename, const std::string& more = " scale='1 1 2'") {
    return read_urdf_with_meshes(scratch.write("src/arm/urdf/a.urdf", urdf_with("filename='" + filename + "'" + more)),
                                 {.packages = {{"given", scratch / "other"}}});
  };
  for (const std::string& filename : std::vector<std::string>{
           "a.stl", "..\\meshes\\a.stl", "file://" + (scratch / "other/a.stl").string(), "package://arm/meshes/a.stl",
           "package://arm_description/meshes/a.stl", "package://tool/a.stl", "package://given/a.stl",
           "package://far/a.stl", "package://crawled/a.stl"}) {
    CAPTURE(filename);
    CHECK_THAT(read(filename).links[0].solids.at(0).distance({0, 0, 8}).first, near(1));
  }

  CHECK_REFUSED("a.urdf:2: link hand: the mesh package://arm/b.stl is not at " + (scratch / "src/arm/b.stl").string(),
                read("package://arm/b.stl"));
  CHECK_REFUSED("ROS_PACKAGE_PATH (" + (scratch / "old").string(), read("package://gone/a.stl"));
  CHECK_REFUSED("run xacro", read("$(find arm)/a.stl"));
  CHECK_REFUSED("is not a local file", read("https://example.invalid/a.stl"));
  CHECK_REFUSED("<mesh> has the attribute 'scael'", read("a.stl", " scael='2 2 2'"));
  std::string warning;
  static_cast<void>(read_urdf_with_meshes(scratch.write("other/a.urdf", urdf_with("filename='a.stl' scale='1 1 100'")),
                                          {}, [&](const std::string& message) { warning = message; }));
  CHECK(warning.find("a.stl: reaches 300 m from its origin") != std::string::npos);
  unsetenv("AMENT_PREFIX_PATH");
  unsetenv("ROS_PACKAGE_PATH");
}

}  // namespace
}  // namespace mesh_files_test
