#include <cstdint>

#include "tests/fuzz/parse_any.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    risray::testing::parse_any({data, data + size});
    return 0;
}
