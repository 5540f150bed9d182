#include "table/output_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "base/system.hpp"
#include "stockade/error.hpp"
#include "table/read_csv.hpp"
#include "table/text.hpp"

namespace stockade::table {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t write_buffer_bytes = 1 << 16;
constexpr std::string_view draft_prefix = ".stockade-";

[[noreturn]] void fail_to_write(const fs::path& path, int code) {
  for (const int bad_path : {ENOENT, ENOTDIR, EISDIR, EEXIST, EACCES, EROFS, ENAMETOOLONG}) {
    if (code != bad_path) continue;
    throw InputError({{.file = path.string(),
                       .message = "cannot be written: " + std::generic_category().message(code),
                       .remedy = "Choose another place for the output"}});
  }
  throw std::system_error(code, std::generic_category(), "cannot write " + path.string());
}

fs::path draft_beside(const fs::path& path) {
  static std::atomic<unsigned> serial{0};
  return path.parent_path() / fmt::format("{}{}-{}.part", draft_prefix, os::process_id(), serial++);
}

/// A process that is killed leaves its drafts behind.
void remove_orphaned_drafts(const fs::path& folder) {
  std::vector<fs::path> entries;
  os::list_folder(folder.empty() ? "." : folder, entries);
  for (const fs::path& entry : entries) {
    const std::string name = entry.filename().string();
    if (!name.starts_with(draft_prefix) || !name.ends_with(".part")) continue;
    const std::size_t start = draft_prefix.size();
    const auto owner = table::whole_number(name.substr(start, name.find('-', start) - start));
    if (owner && os::has_ended(std::uint32_t(*owner))) os::remove(entry);
  }
}

bool marks_utf8() {
  const char* chosen = std::getenv("STOCKADE_CSV_BOM");
  if (chosen == nullptr || *chosen == 0) return os::expects_byte_order_mark();
  return std::string_view(chosen) != "0";
}

fs::path unused_folder_beside(const fs::path& file) {
  fs::path folder = file.parent_path() / "new results";
  for (int serial = 2; os::is_taken(folder); ++serial)
    folder.replace_filename(fmt::format("new results {}", serial));
  return folder;
}

}  // namespace

OutputFile::OutputFile(fs::path path) : path_(std::move(path)), marks_utf8_(marks_utf8()) {
  if (path_.has_parent_path()) check(os::make_folders(path_.parent_path()));
  const PathKind kind = path_kind(path_);
  if (kind == PathKind::folder) check(EISDIR);
  // A pipe or a device is written to directly: a rename would replace it.
  pending_ = kind != PathKind::pipe_or_device;
  if (kind == PathKind::file) path_ = os::link_target(path_);
  open_draft();
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) os::close(descriptor_);
  if (pending_) os::remove(draft_);
}

void OutputFile::check(int error) const {
  if (error != 0) fail_to_write(path_, error);
}

void OutputFile::open_draft() {
  do {
    draft_ = pending_ ? draft_beside(path_) : path_;
    descriptor_ = pending_ ? os::create_new(draft_, path_) : os::open_device(draft_);
  } while (descriptor_ < 0 && errno == EEXIST);
  if (descriptor_ < 0) fail_to_write(path_, errno);
}

void OutputFile::write(std::string_view bytes) {
  if (marks_utf8_ && is_ascii_) is_ascii_ = std::ranges::all_of(bytes, is_ascii);
  if (buffer_.size() + bytes.size() <= write_buffer_bytes) {
    buffer_ += bytes;
    return;
  }
  check(os::write_all(descriptor_, buffer_));
  buffer_.clear();
  check(os::write_all(descriptor_, bytes));
}

std::string OutputFile::hand_to_library() {
  // Windows lets no library open it meanwhile. A pipe's reader would take this for the end.
  if (pending_) close();
  return os::name_for_library(draft_);
}

void OutputFile::close_descriptor() {
  check(os::write_all(descriptor_, std::exchange(buffer_, {})));
  check(os::close(std::exchange(descriptor_, -1)));
}

void OutputFile::close() {
  if (descriptor_ < 0) return;
  close_descriptor();
  // ASCII reads the same in every code page, and stays unmarked for programs that know no mark.
  if (!is_csv_ || !pending_ || is_ascii_) return;
  const std::string text = read_file(draft_);
  os::remove(draft_);
  open_draft();
  write("\uFEFF");
  write(text);
  close_descriptor();
}

void OutputFile::commit() {
  OutputFile* const only = this;
  commit_together({&only, 1});
}

void OutputFile::commit_together(std::span<OutputFile* const> files) {
  for (OutputFile* file : files) file->close();
  const auto held = std::ranges::find_if(
      files, [](const OutputFile* file) { return file->pending_ && os::is_in_use(file->path_); });
  const fs::path refuge = held == files.end() ? "" : unused_folder_beside((*held)->path_);
  if (!refuge.empty()) (*held)->check(os::make_folders(refuge));
  for (OutputFile* file : files) {
    const fs::path place = refuge.empty() ? file->path_ : refuge / file->path_.filename();
    if (file->pending_) file->check(os::replace(file->draft_, place));
    file->pending_ = false;
  }
  if (refuge.empty()) return;
  throw InputError({{.file = (*held)->path_.string(),
                     .message = "is open in Excel or another program, so no earlier file was "
                                "replaced. The results are in " +
                                refuge.string(),
                     .remedy = "Use them there, or close the file and run again"}});
}

OutputFile& OutputSet::add(const fs::path& path) {
  refuse_to_overwrite(path, inputs_);
  return files_.emplace_back(path);
}

OutputFile& OutputSet::add_new(const fs::path& path) {
  if (os::is_taken(path))
    refuse(path.string(), 0, "exists already", "Give a new path, so that nothing is lost");
  return add(path);
}

void OutputSet::commit() {
  std::vector<OutputFile*> files;
  for (OutputFile& file : files_) files.push_back(&file);
  OutputFile::commit_together(files);
  if (!files_.empty()) remove_orphaned_drafts(files_.front().path().parent_path());
}

}  // namespace stockade::table

namespace stockade {

void write_whole_file(const std::filesystem::path& path, std::string_view bytes) {
  table::OutputFile file(path);
  file.write(bytes);
  file.commit();
}

void write_new_files(std::span<const NewFile> files) {
  table::OutputSet outputs;
  for (const NewFile& file : files) outputs.add_new(file.path).write(file.bytes);
  outputs.commit();
}

void refuse_to_overwrite(const std::filesystem::path& output,
                         std::span<const std::filesystem::path> inputs) {
  for (const std::filesystem::path& input : inputs) {
    if (!os::is_same_file(output, input)) continue;
    throw InputError({{.file = output.string(),
                       .message = "is an input, and would be overwritten",
                       .remedy = "Choose another place for the output"}});
  }
}

}  // namespace stockade
