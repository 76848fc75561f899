#pragma once

// From the bytes of a mesh file to plain triangles, through Assimp.

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <assimp/IOSystem.hpp>
#include <assimp/Importer.hpp>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include <kinopath/geometry/triangle_mesh.hpp>
#include <kinopath/io/detail/meshes/mesh_screen.hpp>

namespace kinopath::detail {

/// An OBJ file names a file of materials, which are not needed. With this, Assimp opens none.
class NoOtherFiles : public Assimp::IOSystem {
 public:
  bool Exists(const char* /*file*/) const override { return false; }
  [[nodiscard]] char getOsSeparator() const override { return '/'; }
  Assimp::IOStream* Open(const char* /*file*/, const char* /*mode*/) override { return nullptr; }
  void Close(Assimp::IOStream* /*stream*/) override {}
};

/// A mirror image is turned the right way out again.
template <class = void>
void append_mesh(const std::filesystem::path& file, const aiMesh& part, const aiMatrix4x4t<double>& placement,
                 TriangleMesh& mesh) {
  const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
  for (const aiVector3D& vertex : std::span{part.mVertices, part.mNumVertices}) {
    const auto placed = placement * aiVector3t<double>{vertex.x, vertex.y, vertex.z};
    if (!mesh.vertices.emplace_back(placed.x, placed.y, placed.z).allFinite())
      refuse_file(file, "has a vertex that is not finite");
  }
  const bool is_mirrored = placement.Determinant() < 0;
  for (const aiFace& face : std::span{part.mFaces, part.mNumFaces}) {
    if (face.mNumIndices != 3) continue;  // Points and lines are for drawing.
    auto& [a, b, c] = mesh.triangles.emplace_back();
    a = first + face.mIndices[0];
    b = first + face.mIndices[1];
    c = first + face.mIndices[2];
    if (is_mirrored) std::swap(b, c);
  }
  if (mesh.triangles.size() > max_mesh_triangles || mesh.vertices.size() > 3 * max_mesh_triangles)
    refuse_as_too_detailed(file);
}

/// Assimp gives COLLADA's unit as the transform of the root node.
template <class = void>
[[nodiscard]] TriangleMesh import_mesh(const std::filesystem::path& file, const std::string& format,
                                       const std::string& bytes, const Vector<3>& scale) {
  using Matrix = aiMatrix4x4t<double>;
  Assimp::Importer importer;
  importer.SetIOHandler(new NoOtherFiles);  // The importer owns it.
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, true);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);  // It would make up a shape for an empty file.
  const aiScene* const scene = importer.ReadFileFromMemory(
      bytes.data(), bytes.size(), aiProcess_Triangulate | aiProcess_ValidateDataStructure, format.substr(1).c_str());
  if (scene == nullptr || scene->mRootNode == nullptr)
    refuse_file(file, "cannot be read as a mesh: ", importer.GetErrorString());

  TriangleMesh mesh;
  Matrix scaling;
  Matrix::Scaling({scale.x(), scale.y(), scale.z()}, scaling);
  for (std::vector<std::pair<const aiNode*, Matrix>> pending{{scene->mRootNode, scaling}}; !pending.empty();) {
    const aiNode& node = *pending.back().first;
    const Matrix placement = pending.back().second * static_cast<Matrix>(node.mTransformation);
    pending.pop_back();
    for (const unsigned number : std::span{node.mMeshes, node.mNumMeshes})
      append_mesh(file, *scene->mMeshes[number], placement, mesh);
    for (const aiNode* child : std::span{node.mChildren, node.mNumChildren}) pending.emplace_back(child, placement);
  }
  if (mesh.triangles.empty()) refuse_file(file, "has no triangles");
  return mesh;
}

}  // namespace kinopath::detail
