#include "work.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "edits.hpp"
#include "stockade/files.hpp"
#include "stockade/read.hpp"

namespace stockade::app {
namespace {

constexpr const char* record_file = "work.json";
constexpr int record_format = 1;
/// A scenario, the one it is compared with, and the step before each.
constexpr std::size_t variants_kept = 4;
/// Another app may have a younger folder open.
constexpr std::chrono::days abandoned_after(7);

/// Replaces the sheets that have the name of a new one, and what was said about them.
void merge_sheets(ModelSheets& model, const ModelSheets& added) {
  for (const ModelSheet& sheet : added.sheets) {
    const auto old = std::ranges::find_if(model.sheets, [&](const ModelSheet& other) {
      return name_key(other.name()) == name_key(sheet.name());
    });
    if (old == model.sheets.end()) {
      model.sheets.push_back(sheet);
      continue;
    }
    std::erase_if(model.problems, [&](const Problem& said) { return said.file == old->file(); });
    *old = sheet;
  }
  model.problems.insert(model.problems.end(), added.problems.begin(), added.problems.end());
}

}  // namespace

Work::Work(const std::filesystem::path& store, const std::string& title)
    : folder_(store),
      record_({{"format", record_format},
               {"title", title},
               {"model", ""},
               {"files", Json::array()},
               {"edits", Json::array()},
               {"document", nullptr},
               {"revision", 0}}) {}

Work::Work(const std::filesystem::path& store, const Saved& saved) : folder_(store, saved.id) {
  load();
  unedited_ = open_files({});
}

void Work::add_model(const std::filesystem::path& model) {
  namespace fs = std::filesystem;
  const std::vector<fs::path> files = open_sheets(model).files;
  fs::create_directory(folder() / "model");
  for (const fs::path& file : files)
    write_whole_file(folder() / "model" / file.filename(), read_whole_file(file));
  record_["model"] = path_kind(model) == PathKind::folder ? "folder" : "file";
  unedited_ = open_files({});
}

void Work::add_files(std::span<const Asset> files) {
  ModelSheets added;
  for (const Asset& file : files) {
    const ModelSheets opened = open_sheets(std::string(file.name), std::string(file.bytes), {});
    if (opened.sheets.empty() || opened.sheets[0].rows() == 0) {
      throw InputError({{.file = std::string(file.name),
                         .message = "is empty",
                         .remedy = "Export it again, or leave it out"}});
    }
    const std::size_t expected = added.sheets.size() + opened.sheets.size();
    merge_sheets(added, opened);
    if (added.sheets.size() < expected) {
      throw InputError({{.file = std::string(file.name),
                         .message = "has a table of the same name as another of these files",
                         .remedy = "Keep one of the two"}});
    }
    write_whole_file(folder() / fmt::format("file-{}", record_["files"].size()), file.bytes);
    record_["files"].push_back(file.name);
  }
  forget_edits_of(added);
  merge_sheets(unedited_, added);
  if (record_["revision"] > 0) save();
}

/// Their rows have moved. Such an edit stays in its place without patches, and is marked as lapsed.
void Work::forget_edits_of(const ModelSheets& replacing) {
  const auto is_replaced = [&](const Json& patch) {
    const std::string file = patch.at("sheet");
    const auto old = std::ranges::find(unedited_.sheets, file, &ModelSheet::file);
    const std::string name = name_key(old == unedited_.sheets.end() ? file : old->name());
    return std::ranges::any_of(
        replacing.sheets, [&](const ModelSheet& sheet) { return name_key(sheet.name()) == name; });
  };
  for (Json& edit : record_["edits"]) {
    if (std::none_of(edit["patches"].begin(), edit["patches"].end(), is_replaced)) continue;
    edit["patches"] = Json::array();
    edit["lapsed"] = true;
  }
}

void Work::continue_from(const Work& earlier) {
  const std::scoped_lock lock(earlier.mutex_);
  for (const auto& entry : std::filesystem::directory_iterator(earlier.folder())) {
    const std::string name = entry.path().filename().string();
    if (name != "model" && !name.starts_with("file-")) continue;
    std::filesystem::copy(entry, folder() / name, std::filesystem::copy_options::recursive);
  }
  record_ = earlier.record_;
  unedited_ = earlier.unedited_;
}

ModelSheets Work::open_files(const std::optional<std::string>& encoding) const {
  const ModelOptions options{.encoding = encoding};
  const std::filesystem::path model = folder() / "model";
  ModelSheets sheets;
  if (record_["model"] == "folder") sheets = open_sheets(model, options);
  if (record_["model"] == "file")
    sheets = open_sheets(std::filesystem::directory_iterator(model)->path(), options);
  for (std::size_t at = 0; at < record_["files"].size(); ++at) {
    std::string bytes = read_whole_file(folder() / fmt::format("file-{}", at));
    merge_sheets(sheets, open_sheets(record_["files"][at], std::move(bytes), options));
  }
  return sheets;
}

std::string Work::title() const {
  const std::scoped_lock lock(mutex_);
  return record_["title"];
}

Json Work::summary() const {
  const std::scoped_lock lock(mutex_);
  Json edits = Json::array();
  for (const Json& edit : record_["edits"]) {
    edits.push_back({{"label", edit.value("label", "")}, {"lapsed", edit.contains("lapsed")}});
  }
  return {{"id", id()},
          {"title", record_["title"]},
          {"revision", record_["revision"]},
          {"document", record_["document"]},
          {"edits", std::move(edits)}};
}

void Work::expect_revision(const Json& revision) const {
  const std::scoped_lock lock(mutex_);
  if (revision != record_["revision"]) throw StalePage();
}

void Work::change(const Json& request) {
  const std::scoped_lock lock(mutex_);
  std::error_code unknown;
  const auto on_disk = std::filesystem::last_write_time(folder() / record_file, unknown);
  // Another app has taken up the same work.
  if (!unknown && on_disk != saved_at_) load();
  if (request.at("revision") != record_["revision"]) throw StalePage();
  Json document = request.at("document");
  Json& edits = record_["edits"];
  const std::size_t edits_before = edits.size();
  std::swap(record_["document"], document);
  record_["revision"] = request["revision"].get<int>() + 1;
  try {
    if (request.contains("edit")) {
      const Json& edit = request["edit"];
      edits.push_back({{"label", edit.value("label", "")}, {"patches", edit.at("patches")}});
      EditIds tried = request.at("after");
      tried.push_back(edits_before);
      find_variant(tried);
    }
    save();
  } catch (...) {
    if (edits.size() > edits_before) edits.erase(edits_before);
    record_["document"] = std::move(document);
    record_["revision"] = request["revision"];
    recent_.clear();
    throw;
  }
}

std::shared_ptr<const Variant> Work::variant(const EditIds& edits) {
  const std::scoped_lock lock(mutex_);
  return find_variant(edits);
}

std::shared_ptr<const Variant> Work::find_variant(const EditIds& edits) {
  std::shared_ptr<const Variant> nearest;
  for (const auto& known : recent_) {
    const bool leads_there =
        std::ranges::mismatch(known->edits(), edits).in1 == known->edits().end();
    if (leads_there && (!nearest || known->edits().size() > nearest->edits().size()))
      nearest = known;
  }
  if (!nearest || nearest->edits() != edits) {
    const auto edited = [&](ModelSheets sheets, std::size_t first) {
      for (const std::size_t id : std::span(edits).subspan(first))
        apply_edit(record_["edits"].at(id), sheets);
      return sheets;
    };
    ModelSheets sheets =
        nearest ? edited(nearest->sheets(), nearest->edits().size()) : edited(unedited_, 0);
    const auto encoding = stated_encoding(sheets);
    if (encoding != (nearest ? stated_encoding(nearest->sheets()) : std::nullopt))
      sheets = edited(open_files(encoding), 0);
    nearest = std::make_shared<Variant>(fmt::format("{} {}", id(), fmt::join(edits, " ")), edits,
                                        std::move(sheets));
  }
  std::erase(recent_, nearest);
  recent_.push_front(nearest);
  if (recent_.size() > variants_kept) recent_.pop_back();
  return nearest;
}

void Work::load() {
  saved_at_ = std::filesystem::last_write_time(folder() / record_file);
  record_ = Json::parse(read_whole_file(folder() / record_file));
}

void Work::save() {
  record_["saved"] = std::chrono::duration_cast<std::chrono::milliseconds>(
                         std::chrono::system_clock::now().time_since_epoch())
                         .count();
  write_whole_file(folder() / record_file, text_of(record_));
  saved_at_ = std::filesystem::last_write_time(folder() / record_file);
  folder_.keep();
}

Json saved_works(const std::filesystem::path& store) {
  Json works = Json::array();
  std::error_code absent;
  for (const auto& entry : std::filesystem::directory_iterator(store, absent)) {
    if (!std::filesystem::is_regular_file(entry.path() / record_file, absent)) continue;
    const auto without_edits = [](int depth, Json::parse_event_t /*event*/, const Json& parsed) {
      return depth != 1 || parsed != "edits";
    };
    Json record = Json::parse(read_whole_file(entry.path() / record_file), without_edits, false);
    if (!record.is_object() || record["format"] != record_format) continue;
    works.push_back({{"id", entry.path().filename().string()},
                     {"title", record["title"]},
                     {"document", record["document"]},
                     {"saved", record["saved"]}});
  }
  return works;
}

void remove_abandoned_works(const std::filesystem::path& store) {
  std::error_code ignored;
  const auto now = std::filesystem::file_time_type::clock::now();
  for (const auto& entry : std::filesystem::directory_iterator(store, ignored)) {
    if (std::filesystem::exists(entry.path() / record_file, ignored)) continue;
    if (entry.last_write_time(ignored) < now - abandoned_after)
      std::filesystem::remove_all(entry, ignored);
  }
}

}  // namespace stockade::app
