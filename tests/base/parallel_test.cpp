#include "base/parallel.hpp"

#include <gtest/gtest.h>

#include <stdexcept>

#include "base/blocks.hpp"
#include "base/huge_pages.hpp"

namespace stockade {
namespace {

TEST(Parallel, SelectsAndFillsInOrderAtEverySize) {
  for (const std::size_t count :
       {0UL, 1UL, light_grain, 4 * light_grain, 4 * light_grain + 1, 50'001UL}) {
    const auto thirds = indices_where(count, [](std::size_t index) { return index % 3 == 0; });
    ASSERT_EQ(thirds.size(), (count + 2) / 3);
    for (std::size_t at = 0; at < thirds.size(); ++at) ASSERT_EQ(thirds[at], 3 * at);
    const auto texts = filled_in_parallel<std::string>(
        count, [](std::size_t index, std::string& text) { text += std::to_string(index); });
    ASSERT_EQ(texts.size(), count);
    for (std::size_t at = 0; at < count; ++at) ASSERT_EQ(texts[at], std::to_string(at));
  }
}

TEST(Parallel, UsesTextsInOrderAndPassesOnAFault) {
  const auto make = [](std::size_t index, std::string& text) { text += std::to_string(index); };
  for (const std::size_t count : {0, 2, 500}) {
    std::size_t used = 0;
    parallel_texts(count, make,
                   [&](const std::string& text) { EXPECT_EQ(text, std::to_string(used++)); });
    EXPECT_EQ(used, count);
  }
  const auto fail = [](const std::string& text) {
    if (text == "77") throw std::runtime_error("the disk is full");
  };
  EXPECT_THROW(parallel_texts(500, make, fail), std::runtime_error);
}

TEST(Blocks, AFreedOneServesOnlyOneLaterRequestOfItsSize) {
  const BlockReuse reuse;
  constexpr std::size_t bytes = 3 << 20;
  void* const first = allocate_block(bytes);
  free_block(first, bytes);
  void* const larger = allocate_block(2 * bytes);
  void* const again = allocate_block(bytes + 1);
  void* const another = allocate_block(bytes);
  EXPECT_NE(larger, first);
  EXPECT_EQ(again, first);
  EXPECT_NE(another, first);
  free_block(larger, 2 * bytes);
  free_block(again, bytes + 1);
  free_block(another, bytes);
}

}  // namespace
}  // namespace stockade
