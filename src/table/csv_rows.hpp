#pragma once

#include <cstddef>
#include <string>

#include "table/sheet.hpp"

namespace stockade::table {

/// Splits text into cells, which it unquotes and trims where they stand. Throws InputError for
/// broken quoting, and past the limits on size.
Sheet split_csv(const std::string& name, std::string text, char delimiter);

/// The first rows of text that may be cut anywhere, so its quoting is not checked.
Sheet split_csv_sample(std::string text, char delimiter, std::size_t rows);

}  // namespace stockade::table
