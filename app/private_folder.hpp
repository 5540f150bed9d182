#pragma once

#include <filesystem>
#include <string>

namespace stockade::app {

/// A new folder with a random name that only this user can enter. It goes with this object, unless
/// it is kept.
class PrivateFolder {
 public:
  explicit PrivateFolder(const std::filesystem::path& parent);
  /// Takes one that exists, and keeps it.
  PrivateFolder(const std::filesystem::path& parent, const std::string& name);
  PrivateFolder(const PrivateFolder&) = delete;
  PrivateFolder& operator=(const PrivateFolder&) = delete;
  ~PrivateFolder();

  const std::filesystem::path& path() const { return path_; }
  void keep() { is_kept_ = true; }

 private:
  std::filesystem::path path_;
  bool is_kept_ = false;
};

}  // namespace stockade::app
