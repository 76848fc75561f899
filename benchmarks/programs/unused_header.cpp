// What a file pays for the whole library when it calls none of it.

#include <kinopath/kinopath.hpp>

int main() {}
