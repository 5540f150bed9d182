#include "private_folder.hpp"

#include "guard.hpp"

namespace stockade::app {

namespace fs = std::filesystem;

PrivateFolder::PrivateFolder(const fs::path& parent) : path_(parent / random_name(16)) {
  fs::create_directories(path_);
  fs::permissions(path_, fs::perms::owner_all);
}

PrivateFolder::PrivateFolder(const fs::path& parent, const std::string& name)
    : path_(parent / name), is_kept_(true) {}

PrivateFolder::~PrivateFolder() {
  std::error_code ignored;
  if (!is_kept_) fs::remove_all(path_, ignored);
}

}  // namespace stockade::app
