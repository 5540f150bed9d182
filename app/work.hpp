// One opened model and all that the planner has done to it. Its folder holds a copy of the
// planner's files, which are therefore never touched again, and work.json, which is rewritten at
// each change. A folder without a change goes when its model is closed.

#pragma once

#include <deque>
#include <filesystem>
#include <memory>
#include <mutex>
#include <span>
#include <stdexcept>

#include "assets.hpp"
#include "json.hpp"
#include "private_folder.hpp"
#include "variant.hpp"

namespace stockade::app {

/// The page has an older state than the server, as when another tab has changed it.
class StalePage : public std::runtime_error {
 public:
  StalePage() : std::runtime_error("the model was changed in another window") {}
};

/// Safe to use from any thread. Bad input throws InputError, and leaves it as it was.
class Work {
 public:
  /// Empty, in a new folder below `store`.
  Work(const std::filesystem::path& store, const std::string& title);
  struct Saved {
    std::string id;
  };
  Work(const std::filesystem::path& store, const Saved& saved);

  /// These three fill a Work that no page has seen yet.
  void add_model(const std::filesystem::path& model);
  /// A file replaces the sheets of the same names. The names are only ever shown, never opened.
  void add_files(std::span<const Asset> files);
  /// Takes over another's files and edits.
  void continue_from(const Work& earlier);

  std::string id() const { return folder_.path().filename().string(); }
  const std::filesystem::path& folder() const { return folder_.path(); }
  std::string title() const;
  /// `id`, `title`, `revision`, the page's own `document`, and the `edits` without their patches.
  Json summary() const;
  /// Throws StalePage for another.
  void expect_revision(const Json& revision) const;
  /// Stores a new `document`, and perhaps an `edit`, which is first tried `after` some others.
  void change(const Json& request);
  std::shared_ptr<const Variant> variant(const EditIds& edits);

 private:
  ModelSheets open_files(const std::optional<std::string>& encoding) const;
  std::shared_ptr<const Variant> find_variant(const EditIds& edits);
  void forget_edits_of(const ModelSheets& replacing);
  void load();
  void save();

  mutable std::mutex mutex_;
  PrivateFolder folder_;
  Json record_;
  std::optional<std::filesystem::file_time_type> saved_at_;
  ModelSheets unedited_;
  std::deque<std::shared_ptr<const Variant>> recent_;
};

/// The `id`, `title`, `document` and time of change, `saved`, of each Work that was changed.
Json saved_works(const std::filesystem::path& store);

/// Removes the copies that a killed process left of models that were never changed.
void remove_abandoned_works(const std::filesystem::path& store);

}  // namespace stockade::app
