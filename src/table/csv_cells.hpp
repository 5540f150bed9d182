#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

#include "table/number_writer.hpp"
#include "table/output_file.hpp"

namespace stockade::table {

/// Quoted and guarded as needed, and followed by a comma.
void append_text_cell(std::string& out, std::string_view text);

/// Appends the lines from `first` to before `last`. Called on several threads.
using RowFormatter = std::function<void(std::string& out, std::size_t first, std::size_t last)>;

void write_csv_rows(OutputFile& file, std::size_t rows, const RowFormatter& format);

}  // namespace stockade::table
