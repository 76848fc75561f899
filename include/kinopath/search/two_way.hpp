#pragma once

// Another name for this header.

#include <kinopath/search/bidirectional.hpp>
