"""Ruin and recreate: ways to break up an itinerary, and the way to fill it again.

After Schrimpf, Schneider, Stamm-Wilbrandt and Dueck (2000), "Record breaking optimization results
using the ruin and recreate principle", Journal of Computational Physics 159.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from .reorder import reordered
from .tours import Tour, Tours
from .trip import SLACK

T = TypeVar("T")

#: A tour for each day. The moves change such a list in place.
Days = list[Tour]


@dataclass(frozen=True)
class RuinTuning:
    #: The chance of each way to ruin an itinerary. Otherwise, strings of stops are removed.
    force_in: float = 0.25
    swap_tails: float = 0.15
    random_removal: float = 0.1
    most_removed: int = 8
    #: The nearest sites that each one knows.
    neighbors: int = 100
    #: Strings: the chance that they lie around any site, rather than a visited one.
    around_any_site: float = 0.3
    #: Forcing in: the most sites, and from how many neighbors the others come.
    most_forced: int = 4
    forced_neighbors: int = 7
    #: The chance that they go into the day of a neighbor; and that geometry is ignored, since a
    #: table's legs need not follow any.
    neighbors_day: float = 0.7
    blind: float = 0.1
    #: The chance that the day becomes just the quickest way to the site; and that chance where a
    #: visit by the direct legs does not fit.
    restart_day: float = 0.02
    restart_day_if_indirect: float = 0.5
    #: Swapping tails: among how many neighbors; the chance of taking an empty day instead, of
    #: reversing the other day, and of swapping whole days, which may differ in length.
    tail_neighbors: int = 4
    empty_day: float = 0.5
    reverse: float = 0.3
    whole_days: float = 0.1
    #: The range of the random factor in choosing which stop a day drops.
    drop_noise: tuple[float, float] = (1, 1.5)


@dataclass(frozen=True)
class RecreateTuning:
    """Insertion ratios are multiplied by a bias, one of many that are drawn at the start."""

    biases: int = 256
    #: A bias is a site's relative score, held in a range, to a power drawn from a range,
    score_range: tuple[float, float] = (0.05, 20)
    score_power: tuple[float, float] = (-0.3, 1.2)
    #: times log-normal noise of at most this deviation,
    most_noise: float = 0.5
    #: and lowered by its price, with a weight of this mean, where the budget can bind.
    price_weight: float = 2
    #: The factor for a site that should give way.
    discouragement: float = 0.1


RUIN = RuinTuning()
RECREATE = RecreateTuning()


class Moves:
    def __init__(self, tours: Tours, rng: np.random.Generator) -> None:
        self.tours = tours
        self.rng = rng
        self.chance = rng.random
        trip = tours.trip
        possible = tours.reach.possible
        sites = np.flatnonzero(possible)
        self.sites: list[int] = sites.tolist()
        apart = (tours.hours + tours.hours.T)[np.ix_(sites, sites)]
        np.fill_diagonal(apart, -1)
        nearest = sites[apart.argsort(axis=1, kind="stable")[:, : RUIN.neighbors]]
        #: Each site's neighbors, from itself outward.
        self._neighbors: dict[int, list[int]] = dict(zip(self.sites, nearest.tolist()))
        self._gains: list[float] = tours.gains.tolist()
        self._stays: list[float] = tours.stays.tolist()
        self._no_stays = [0.0] * len(trip)
        self.budgeted = bool(trip.prices[possible].sum() > trip.budget)
        self._biases = self._drawn_biases()

    def _drawn_biases(self) -> np.ndarray:
        """(biases, places): in each row, score, price and chance count differently."""
        tours = self.tours
        prices = tours.trip.prices
        possible = tours.reach.possible
        rows = (RECREATE.biases, 1)
        relative = np.clip(tours.gains / tours.typical_score, *RECREATE.score_range)
        by_score = relative ** self.rng.uniform(*RECREATE.score_power, rows)
        normal = self.rng.normal(size=by_score.shape)
        noise = np.exp(normal * self.rng.uniform(0, RECREATE.most_noise, rows))
        biases = by_score * noise * possible
        if self.budgeted:
            weight = self.rng.gamma(1, RECREATE.price_weight, rows)
            biases /= 1 + prices / prices[possible].mean() * weight
        return biases

    def pick(self, items: Sequence[T]) -> T:
        return items[int(self.chance() * len(items))]

    def ruin(self, days: Days) -> list[int]:
        """Change the days at random, within every limit. Returns the sites that were taken out."""
        before = {site: day for day, tour in enumerate(days) for site in tour.stops}
        draw = self.chance()
        if draw < RUIN.force_in or not before:
            self._force_in(days, before)
        elif draw < RUIN.force_in + RUIN.swap_tails and len(days) > 1:
            self._swap_tails(days, before)
        elif draw > 1 - RUIN.random_removal:
            visited = list(before)
            count = self._removal_count(len(visited))
            self.remove(days, {self.pick(visited) for _ in range(count)})
        else:
            self._remove_strings(days, before)
        for tour in days:
            for site in tour.stops:
                before.pop(site, None)
        return list(before)

    def _removal_count(self, visits: int) -> int:
        return 1 + int(self.chance() * min(RUIN.most_removed, visits))

    def _remove_strings(self, days: Days, day_of: dict[int, int]) -> None:
        """Take out strings of stops near one site."""
        left = self._removal_count(len(day_of))
        gone: set[int] = set()
        seed = self.pick(self.sites if self.chance() < RUIN.around_any_site else list(day_of))
        for site in self._neighbors[seed]:
            if site in day_of and site not in gone:
                stops = days[day_of[site]].stops
                size = 1 + int(self.chance() * min(left, len(stops)))
                first = max(stops.index(site) - int(self.chance() * size), 0)
                gone.update(stops[first : first + size])
                left -= size
                if left <= 0:
                    break
        self.remove(days, gone)

    def _force_in(self, days: Days, day_of: dict[int, int]) -> None:
        """Put a site and some neighbors into a day, and drop whatever then does not fit."""
        tours = self.tours
        site = self.pick(self.sites)
        if site in day_of:
            site = self.pick(self.sites)
        day = int(self.chance() * len(days))
        if self.chance() < RUIN.neighbors_day:
            day = next((day_of[s] for s in self._neighbors[site][1:] if s in day_of), day)
        alone = tours.of(days[day].kind, (site,))
        if self.chance() < (RUIN.restart_day_if_indirect if alone.fault else RUIN.restart_day):
            self.place(days, day, tours.reach.way(site))
            return
        nearest = self._neighbors[site][1 : 1 + RUIN.forced_neighbors]
        others = [s for s in nearest if day_of.get(s) != day]
        forced = [site, *others[: int(self.chance() ** 2 * RUIN.most_forced)]]
        tour = tours.of(days[day].kind, tuple(s for s in days[day].stops if s != site))
        blind = self.chance() < RUIN.blind
        if blind:
            forced = list(dict.fromkeys([site, *(self.pick(self.sites) for _ in forced)]))
            tour = tours.of(tour.kind, tuple(s for s in tour.stops if s not in forced))
        for each in forced:
            slot = self.pick(range(len(tour.departs))) if blind else self.slot(tour, each)
            tour = tours.inserted(tour, each, slot)
        if not tours.has_windows:
            tour = reordered(tours, tour)
        self.place(days, day, tour.stops, forced)

    def slot(self, tour: Tour, site: int) -> int:
        """Where a site adds the least time, if other stops make way for its opening hours."""
        tours = self.tours
        path = self.tours.path(tour)
        there = tours.hours[path[:-1], site]
        onward = tours.onward[path[1:], site]
        cost = there + onward - tours.hours[path[:-1], path[1:]]
        if tours.has_windows:
            windows = tour.kind.windows
            cost += np.maximum(there + tour.departs - windows.last[site], 0)
            cost += np.maximum(windows.first[site] + onward - windows.last[path[1:]], 0)
        tours.work += 20
        return int(cost.argmin())

    def _swap_tails(self, days: Days, day_of: dict[int, int]) -> None:
        """Go on from a site to its neighbor in another day, and the other way round."""
        site = self.pick(list(day_of))
        one = day_of[site]
        others = [s for s in self._neighbors[site] if day_of.get(s, one) != one]
        others = others[: RUIN.tail_neighbors]
        free = [day for day, tour in enumerate(days) if not tour.stops]
        if others and not (free and self.chance() < RUIN.empty_day):
            neighbor = self.pick(others)
            two = day_of[neighbor]
            cut = days[two].stops.index(neighbor)
        else:
            two = self.pick(free or [day for day in range(len(days)) if day != one])
            cut = 0
        a, b = days[one].stops, days[two].stops
        at = a.index(site) + 1
        if not self.tours.has_windows and self.chance() < RUIN.reverse:
            b = b[::-1]
            cut = max(len(b) - 1 - cut, 0)
        if self.chance() < RUIN.whole_days:
            at = cut = 0
        for day, stops in ((one, a[:at] + b[cut:]), (two, b[:cut] + a[at:])):
            tour = self.tours.of(days[day].kind, stops)
            days[day] = self.trimmed(
                tour if self.tours.has_windows else reordered(self.tours, tour)
            )

    def place(
        self, days: Days, day: int, stops: tuple[int, ...], protected: Collection[int] = ()
    ) -> None:
        """Give a day these stops, or as many as fit. `protected` ones are dropped last."""
        tour = self.trimmed(self.tours.of(days[day].kind, stops), protected)
        days[day] = self.tours.of(tour.kind, ())
        self.remove(days, set(tour.stops))
        days[day] = tour
        trip = self.tours.trip
        while self.budgeted and sum(each.price for each in days) > trip.budget + SLACK:
            paid = [site for each in days for site in each.stops if trip.prices[site]]
            self.remove(days, {self.pick([site for site in paid if site not in protected] or paid)})

    def remove(self, days: Days, sites: set[int]) -> None:
        for day, tour in enumerate(days):
            if not sites.isdisjoint(tour.stops):
                stops = tuple([site for site in tour.stops if site not in sites])
                # A table's direct leg may be slower than the detour that it replaces.
                days[day] = self.trimmed(self.tours.of(tour.kind, stops))

    def trimmed(self, tour: Tour, protected: Collection[int] = ()) -> Tour:
        """The tour less the stops that give least for their time or way, until it has no fault."""
        while tour.fault:
            burdens = self._burdens(tour, protected)
            worst = burdens.index(max(burdens))
            self.tours.work += 5 + 0.5 * len(burdens)
            tour = self.tours.of(tour.kind, tour.stops[:worst] + tour.stops[worst + 1 :])
        return tour

    def _burdens(self, tour: Tour, protected: Collection[int]) -> list[float]:
        """For each stop that is to blame: its use of the broken limit for its score, with noise."""
        tours = self.tours
        too_far = tour.km > tours.trip.max_day_km + SLACK
        rows = tours.km_rows if too_far else tours.hour_rows
        stays = self._no_stays if too_far else self._stays
        # These two keep the ratio from being 0 or infinite.
        least_use = 1e-3 * (tour.km if too_far else tour.limit)
        least_gain = 1e-3 * tours.typical_score
        path = (tours.trip.start, *tour.stops, tours.trip.end)
        noise = self.rng.uniform(*RUIN.drop_noise, tour.fault).tolist()
        burdens = []
        for a, site, b, factor in zip(path, tour.stops, path[2:], noise):
            use = max(rows[a][site] + stays[site] + rows[site][b] - rows[a][b], 0) + least_use
            gain = self._gains[site] + least_gain
            burdens.append(-1.0 if site in protected else use * factor / gain)
        return burdens

    def recreate(self, days: Days, discouraged: Sequence[int] = ()) -> None:
        """Add sites, the best ratio first, until none fits. The `discouraged` give way."""
        tours = self.tours
        trip = self.tours.trip
        bias = self._biases[int(self.chance() * len(self._biases))].copy()
        if discouraged:
            bias[discouraged] *= RECREATE.discouragement
        bias[[site for tour in days for site in tour.stops]] = 0
        ratios = np.array([tours.insertion_ratios(tour) for tour in days])
        while not tours.stop():
            if self.budgeted:
                bias *= trip.prices <= trip.budget + SLACK - sum(tour.price for tour in days)
            choices = ratios * bias
            tours.work += 4 + 0.001 * choices.size
            day, site = divmod(int(choices.argmax()), len(bias))
            if choices[day, site] <= 0:
                return
            bias[site] = 0
            tour = tours.inserted(days[day], site, days[day].insertion_slots[site])
            if not tour.fault:
                days[day] = tour
                ratios[day] = tours.insertion_ratios(tour)
