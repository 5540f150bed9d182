#include "solver/graph.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/per_thread.hpp"

namespace stockade::solver {

Labels lowest_labels(const Domain& domain) {
  Labels labels(domain.ranges.size());
  std::ranges::transform(domain.ranges, labels.begin(), &Range::low);
  return labels;
}

Graph::Graph(const Costs& costs, std::vector<Range> ranges, std::vector<Edge> given_edges,
             Unary unary)
    : domain{std::move(ranges)},
      edges(std::move(given_edges)),
      costs_(&costs),
      kernels_(&solver::kernels()),
      starts_(size() + 1),
      firsts_(2 * size() + 2),
      incident_(2 * edges.size()) {
  for (Variable variable = 0; variable < size(); ++variable) {
    starts_[variable + 1] = starts_[variable] + padded(range(variable).size());
  }
  if (unary == Unary::zero) {
    domain.unary.resize(cells());
    for (Variable variable = 0; variable < size(); ++variable) clear_row(variable, domain.unary);
  }
  for (const Edge& edge : edges) {
    ++firsts_[2 * edge.head + 2];
    ++firsts_[2 * edge.tail + 3];
  }
  std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
  for (EdgeId id = 0; id < edges.size(); ++id) {
    incident_[firsts_[2 * edges[id].head + 1]++] = id;
    incident_[firsts_[2 * edges[id].tail + 2]++] = id;
  }
}

void Graph::clear_row(Variable variable, Aligned<double>& unary) const {
  double* const cells = &unary[row(variable)];
  std::fill_n(cells + stride(variable) - lanes, lanes, infinity);
  std::fill_n(cells, range(variable).size(), 0.0);
}

double Graph::cost(const Edge& edge, Label tail, Label head) const {
  if (edge.cost == order) return tail <= head ? 0 : infinity;
  return edge.table != nullptr ? edge.table->at(tail, head) : costs_->at(edge.cost, tail, head);
}

double Graph::cost(const Labels& labels) const {
  double sum = 0;
  for (Variable variable = 0; variable < size(); ++variable) {
    const Label label = labels[variable];
    if (label < range(variable).low || label > range(variable).high) return infinity;
    sum += domain.unary[cell(variable, label)];
  }
  for (const Edge& edge : edges) sum += cost(edge, labels[edge.tail], labels[edge.head]);
  return sum;
}

void Graph::add_line(const Edge& edge, End varying, Label fixed, Range range, double* sums) const {
  const std::size_t count = range.size();
  if (edge.cost == order) {
    const Label boundary = varying == End::head ? fixed : fixed + 1;
    double* const middle = sums + (std::clamp(boundary, range.low, range.high + 1) - range.low);
    varying == End::head ? std::fill(sums, middle, infinity)
                         : std::fill(middle, sums + count, infinity);
    return;
  }
  if (edge.table == nullptr) {
    auto& line = per_thread<std::vector<double>, struct KeptLine>();
    if (line.size() < padded(count)) line.resize(padded(count));
    costs_->fill(edge.cost, varying, {&fixed, 1}, range.low, count, padded(count), line.data());
    kernels_->add_line(line.data(), count, sums);
    return;
  }
  for (const Range block : edge.table->blocks(varying)) {
    const Range part = overlap(block, range);
    if (part.low > part.high) continue;
    double* const cells = sums + (part.low - range.low);
    const double* line = edge.table->lines(varying, fixed, part.low).first;
    kernels_->add_line(line, part.size(), cells);
  }
}

}  // namespace stockade::solver
