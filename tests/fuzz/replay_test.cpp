// Every input that the fuzzer starts from (seed-*), and every one with which it found a fault (find-*).
#include <boost/test/unit_test.hpp>

#include "scene/reading/text/text_file.hpp"
#include "tests/fuzz/parse_any.hpp"

BOOST_AUTO_TEST_SUITE(replay_suite)

BOOST_AUTO_TEST_CASE(seeds_are_accepted_and_finds_do_no_harm) {
    for (const auto& entry : std::filesystem::directory_iterator(RISRAY_FUZZ_INPUTS)) {
        BOOST_TEST_CONTEXT(entry.path().filename()) {
            bool accepted = false;
            BOOST_CHECK_NO_THROW(accepted =
                                     risray::testing::parse_any(risray::read_bytes(entry.path(), 1U << 20U, {})));
            if (entry.path().filename().string().starts_with("seed")) BOOST_TEST(accepted);
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
