#define BOOST_TEST_MODULE risray
#include <boost/test/unit_test.hpp>
