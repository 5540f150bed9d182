#include "write/plan/plan_csv.hpp"

#include <utility>

#include "base/prefetch.hpp"
#include "stockade/outputs.hpp"
#include "table/csv_cells.hpp"
#include "write/plan/plan_columns.hpp"

namespace stockade::write {
namespace {

/// Unrolled, since each column has its own habits, which the processor then learns apart.
template <std::size_t... Column>
char* write_figures(char* out, const PlanRow& row, table::NumberWriter& numbers,
                    std::index_sequence<Column...> /*all*/) {
  ((out = numbers.write(out, plan_columns[Column].value(row)), *out++ = ','), ...);
  return out;
}

void append_plan_rows(std::string& out, const Explanation& plan, std::size_t first,
                      std::size_t last) {
  constexpr std::size_t usual_line = 400;
  out.reserve((last - first) * usual_line);
  table::NumberWriter numbers;
  std::array<char, plan_columns.size() * (table::NumberWriter::longest + 1)> line;
  for (std::size_t id = first; id < last; ++id) {
    prefetch(ahead_of(plan.plan.network.data().stages, id));
    const PlanRow row = plan_row(plan, id);
    table::append_text_cell(out, row.stage.item);
    table::append_text_cell(out, row.stage.location);
    const char* const end =
        write_figures(line.data(), row, numbers, std::make_index_sequence<plan_columns.size()>());
    out.append(line.data(), end - line.data()).append(name_of(plan.binding_limit[id])) += '\n';
  }
}

}  // namespace

void write_plan_csv(const Explanation& plan, table::OutputFile& file) {
  if (plan.plan.delivery || !plan.plan.network.shared().groups.empty()) {
    table::write_csv(plan_table(plan), file);
    return;
  }
  file.write("item,location,");
  for (const PlanColumn& column : plan_columns) file.write(std::string(column.name) + ',');
  file.write("binding_limit\n");
  table::write_csv_rows(file, plan.plan.stages.size(),
                        [&](std::string& out, std::size_t first, std::size_t last) {
                          append_plan_rows(out, plan, first, last);
                        });
}

}  // namespace stockade::write
