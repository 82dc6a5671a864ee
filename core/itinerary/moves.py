"""Ruin and recreate: ways to break up an itinerary, and the way to fill it again."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TypeVar

import numpy as np

from .reorder import tidied
from .tours import Tour, Tours
from .trip import SLACK

T = TypeVar("T")

#: A tour for each day. The moves change such a list in place.
Days = list[Tour]

#: The chance of each way to shake an itinerary. The rest of the time, runs of stops are cut out.
_FORCE, _SWAP_TAILS, _SCATTER = 0.25, 0.15, 0.1
_MOST_REMOVED, _MOST_FORCED = 8, 4


class Moves:
    def __init__(self, tours: Tours, rng: np.random.Generator) -> None:
        self.tours, self.rng, self.chance = tours, rng, rng.random
        trip, possible = tours.trip, tours.reach.possible
        sites = np.flatnonzero(possible)
        self.sites: list[int] = sites.tolist()
        apart = (tours.hours + tours.hours.T)[np.ix_(sites, sites)]
        np.fill_diagonal(apart, -1)
        nearest = sites[apart.argsort(axis=1, kind="stable")[:, :100]]
        #: Each site's neighbors, from itself outward.
        self._near: dict[int, list[int]] = dict(zip(self.sites, nearest.tolist()))
        self._gains: list[float] = tours.gains.tolist()
        self._stays: list[float] = tours.stays.tolist()
        self._no_stays = [0.0] * len(trip)
        self.budgeted = bool(trip.prices[possible].sum() > trip.budget)
        # Each row is one taste in sites: how much score, price and chance count in the choice.
        rows = (256, 1)
        size = np.clip(tours.gains / tours.unit, 0.05, 20) ** rng.uniform(-0.3, 1.2, rows)
        noise = np.exp(rng.normal(size=size.shape) * rng.uniform(0, 0.5, rows))
        self._tastes = size * noise * possible
        if self.budgeted:
            self._tastes /= 1 + trip.prices / trip.prices[possible].mean() * rng.gamma(1, 2, rows)

    def pick(self, items: Sequence[T]) -> T:
        return items[int(self.chance() * len(items))]

    def shake(self, days: Days) -> list[int]:
        """Change the days at random, within every limit. Returns the sites that were taken out."""
        before = {site: day for day, tour in enumerate(days) for site in tour.stops}
        draw = self.chance()
        if draw < _FORCE or not before:
            self._force(days, before)
        elif draw < _FORCE + _SWAP_TAILS and len(days) > 1:
            self._swap_tails(days, before)
        elif draw > 1 - _SCATTER:
            visited = list(before)
            self.remove(days, {self.pick(visited) for _ in range(self._amount(len(visited)))})
        else:
            self._cut(days, before)
        for tour in days:
            for site in tour.stops:
                before.pop(site, None)
        return list(before)

    def _amount(self, visits: int) -> int:
        return 1 + int(self.chance() * min(_MOST_REMOVED, visits))

    def _cut(self, days: Days, day_of: dict[int, int]) -> None:
        """Take out runs of stops near one site."""
        left = self._amount(len(day_of))
        gone: set[int] = set()
        for site in self._near[self.pick(self.sites if self.chance() < 0.3 else list(day_of))]:
            if site in day_of and site not in gone:
                stops = days[day_of[site]].stops
                size = 1 + int(self.chance() * min(left, len(stops)))
                first = max(stops.index(site) - int(self.chance() * size), 0)
                gone.update(stops[first : first + size])
                left -= size
                if left <= 0:
                    break
        self.remove(days, gone)

    def _force(self, days: Days, day_of: dict[int, int]) -> None:
        """Put a site and some neighbors into a day, and drop whatever then does not fit."""
        tours, site = self.tours, self.pick(self.sites)
        if site in day_of:
            site = self.pick(self.sites)
        day = int(self.chance() * len(days))
        if self.chance() < 0.7:
            day = next((day_of[s] for s in self._near[site][1:] if s in day_of), day)
        alone = tours.of(days[day].limit, (site,))
        if self.chance() < (0.5 if alone.fault else 0.02):
            self.place(days, day, tours.reach.way(site))
            return
        others = [s for s in self._near[site][1:8] if day_of.get(s) != day]
        forced = [site, *others[: int(self.chance() ** 2 * _MOST_FORCED)]]
        tour = tours.of(days[day].limit, tuple(s for s in days[day].stops if s != site))
        # A table's legs need not follow any geometry, so now and then neither does this.
        blind = self.chance() < 0.1
        if blind:
            forced = list(dict.fromkeys([site, *(self.pick(self.sites) for _ in forced)]))
            tour = tours.of(tour.limit, tuple(s for s in tour.stops if s not in forced))
        for each in forced:
            slot = self.pick(range(len(tour.departs))) if blind else self.slot(tour, each)
            tour = tours.inserted(tour, each, slot)
        if not tours.timed:
            tour = tidied(tours, tour)
        self.place(days, day, tour.stops, forced)

    def slot(self, tour: Tour, site: int) -> int:
        """Where a site adds the least time, if other stops make way for its opening hours."""
        tours, path = self.tours, self.tours.path(tour)
        there, onward = tours.hours[path[:-1], site], tours.onward[path[1:], site]
        cost = there + onward - tours.hours[path[:-1], path[1:]]
        if tours.timed:
            cost += np.maximum(there + tour.departs - tours.last_arrival[site], 0)
            cost += np.maximum(tours.opens[site] + onward - tours.last_arrival[path[1:]], 0)
        tours.work += 20
        return int(cost.argmin())

    def _swap_tails(self, days: Days, day_of: dict[int, int]) -> None:
        """Go on from a site to its neighbor in another day, and the other way round."""
        site = self.pick(list(day_of))
        one = day_of[site]
        others = [s for s in self._near[site] if day_of.get(s, one) != one][:4]
        free = [day for day, tour in enumerate(days) if not tour.stops]
        if others and not (free and self.chance() < 0.5):
            neighbor = self.pick(others)
            two = day_of[neighbor]
            cut = days[two].stops.index(neighbor)
        else:
            two, cut = self.pick(free or [day for day in range(len(days)) if day != one]), 0
        a, b, at = days[one].stops, days[two].stops, days[one].stops.index(site) + 1
        if not self.tours.timed and self.chance() < 0.3:
            b, cut = b[::-1], max(len(b) - 1 - cut, 0)
        if self.chance() < 0.1:
            at = cut = 0  # whole days, which matters where they differ in length
        for day, stops in ((one, a[:at] + b[cut:]), (two, b[:cut] + a[at:])):
            tour = self.tours.of(days[day].limit, stops)
            days[day] = self.trimmed(tour if self.tours.timed else tidied(self.tours, tour))

    def place(
        self, days: Days, day: int, stops: tuple[int, ...], dear: Collection[int] = ()
    ) -> None:
        """Give a day these stops, or as many as fit. `dear` ones are the last to be dropped."""
        tour = self.trimmed(self.tours.of(days[day].limit, stops), dear)
        days[day] = self.tours.of(tour.limit, ())
        self.remove(days, set(tour.stops))
        days[day] = tour
        trip = self.tours.trip
        while self.budgeted and sum(each.price for each in days) > trip.budget + SLACK:
            paid = [site for each in days for site in each.stops if trip.prices[site]]
            self.remove(days, {self.pick([site for site in paid if site not in dear] or paid)})

    def remove(self, days: Days, sites: set[int]) -> None:
        for day, tour in enumerate(days):
            if not sites.isdisjoint(tour.stops):
                stops = tuple([site for site in tour.stops if site not in sites])
                # A table's direct leg may be slower than the detour that it replaces.
                days[day] = self.trimmed(self.tours.of(tour.limit, stops))

    def trimmed(self, tour: Tour, dear: Collection[int] = ()) -> Tour:
        """The tour less the stops that give least for their time or way, until it has no fault."""
        tours, gains = self.tours, self._gains
        while tour.fault:
            stops, rows, stays, tiny = tour.stops, tours.hour_rows, self._stays, 1e-3 * tour.limit
            if tour.km > tours.trip.max_day_km + SLACK:
                rows, stays, tiny = tours.km_rows, self._no_stays, 1e-3 * tour.km
            path = (tours.trip.start, *stops, tours.trip.end)
            noise = self.rng.uniform(1, 1.5, tour.fault).tolist()
            burdens = [
                -1.0
                if site in dear
                else (max(rows[a][site] + stays[site] + rows[site][b] - rows[a][b], 0) + tiny)
                * luck
                / (gains[site] + 1e-3 * tours.unit)
                for a, site, b, luck in zip(path, stops, path[2:], noise)
            ]
            worst = burdens.index(max(burdens))
            tours.work += 5 + 0.5 * len(burdens)
            tour = tours.of(tour.limit, stops[:worst] + stops[worst + 1 :])
        return tour

    def fill(self, days: Days, shy: Sequence[int] = ()) -> None:
        """Add sites, the best for their time first, until none fits. `shy` ones give way."""
        tours, trip = self.tours, self.tours.trip
        taste = self._tastes[int(self.chance() * len(self._tastes))].copy()
        if shy:
            taste[shy] *= 0.1
        taste[[site for tour in days for site in tour.stops]] = 0
        appeal = np.array([tours.appeal(tour) for tour in days])
        while not tours.stop():
            if self.budgeted:
                taste *= trip.prices <= trip.budget + SLACK - sum(tour.price for tour in days)
            choices = appeal * taste
            tours.work += 4 + 0.001 * choices.size
            day, site = divmod(int(choices.argmax()), len(taste))
            if choices[day, site] <= 0:
                return
            taste[site] = 0
            tour = tours.inserted(days[day], site, days[day].slots[site])
            if not tour.fault:
                days[day], appeal[day] = tour, tours.appeal(tour)
