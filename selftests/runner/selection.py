# SPDX-License-Identifier: GPL-2.0-only
"""Choose which tests run where, from the lists in the build.mk files."""

from dataclasses import dataclass

# The lists that each place runs. tools/rules.mk says what they are for.
LISTS = {
    "debug": ("GUEST_TESTS", "DEBUG_TESTS"),
    "6.1": ("GUEST_TESTS", "STOCK_TESTS"),
    "6.12": ("GUEST_TESTS", "STOCK_TESTS"),
    "newest": ("GUEST_TESTS", "STOCK_TESTS"),
    "distro": ("GUEST_TESTS", "STOCK_TESTS"),
    "arm64": ("GUEST_TESTS", "STOCK_TESTS"),
    "host": ("HOST_TESTS",),
}
# The slowest place comes first, so that the others run beside it.
USUAL_PLACES = ("debug", "6.1", "6.12", "host")
# In the slow suite, these places run the PORTABILITY_TESTS.
PORTABILITY_PLACES = ("arm64", "newest")
# Here the USER_SPACE_TESTS wait for the slow suite, unless the place is named.
SECOND_STOCK_PLACE = "6.12"


@dataclass(frozen=True)
class Suite:
    prefix: str  # of the names of its lists
    limit: int  # seconds for a test that has no TIMEOUT of its own
    places: tuple[str, ...]


SUITES = {
    "quick": Suite("", 600, USUAL_PLACES),
    "slow": Suite("SLOW_", 1800, PORTABILITY_PLACES + USUAL_PLACES),
    "soak": Suite("SOAK_", 7200, USUAL_PLACES),
}


@dataclass(frozen=True)
class Test:
    """One program in one place, which is "host" or a kernel."""

    place: str
    path: str
    limit: int
    needs: tuple[str, ...]  # in the form of tools/vm/run --add


class SelectionError(Exception):
    """The request or the lists name something that does not exist."""


class Catalogue:
    """The make variables that describe the tests: "NAME WORD..." lines."""

    def __init__(self, text: str) -> None:
        lines = filter(None, map(str.split, text.splitlines()))
        self.variables = {name: words for name, *words in lines}

    def words(self, *names: str) -> list[str]:
        return list(dict.fromkeys(word for name in names
                                  for word in self.variables.get(name, ())))

    def source_path(self, path: str) -> str:
        """Return the path of a test without the build directory."""
        return path.removeprefix("".join(self.words("O")) + "/")

    def tests_under(self, variable: str, place: str) -> list[str]:
        """Return a place's quick tests under the prefixes in a variable."""
        paths = self.words(*LISTS[place])
        chosen = []
        for prefix in self.words(variable):
            found = [path for path in paths
                     if self.source_path(path).startswith(prefix)]
            if not found:
                raise SelectionError(
                    f"{variable} names {prefix}, but no test is there")
            chosen += found
        return list(dict.fromkeys(chosen))

    def paths(self, suite: str, place: str, place_named: bool) -> list[str]:
        if place not in LISTS:
            raise SelectionError(f"there is no place called '{place}'; "
                                 f"there are {', '.join(LISTS)}")
        paths = self.words(*(SUITES[suite].prefix + name
                             for name in LISTS[place]))
        if suite == "slow" and place in PORTABILITY_PLACES:
            paths = self.tests_under("PORTABILITY_TESTS", place)
        elif place == SECOND_STOCK_PLACE and not place_named:
            deferred = self.tests_under("USER_SPACE_TESTS", place)
            if suite == "quick":
                paths = [path for path in paths if path not in deferred]
            elif suite == "slow":
                paths += deferred
        # A test whose name ends in -32 is an i386 program.
        return [path for path in paths
                if place != "arm64" or not path.endswith("-32")]

    def test(self, suite: str, place: str, path: str) -> Test:
        limit = self.words(f"TIMEOUT.{path}")
        # To tools/vm/run, a name without a slash is a program of the host.
        files = [name if "/" in name else f"./{name}"
                 for name in self.words("TEST_FILES")]
        return Test(place, path, int(limit[0]) if limit else SUITES[suite].limit,
                    (*files, *self.words(f"NEEDS.{path}")))

    def select(self, suite: str, places: list[str],
               words: list[str]) -> list[list[Test]]:
        """Return the tests of each place that have a word in their path.

        Without places or words, nothing is left out on that account.
        """
        chosen = [[self.test(suite, place, path)
                   for path in self.paths(suite, place, bool(places))
                   if any(word in path for word in words or [""])]
                  for place in dict.fromkeys(places or SUITES[suite].places)]
        if not any(chosen):
            raise SelectionError("no test matches")
        return list(filter(None, chosen))
