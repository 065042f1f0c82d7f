package dqform.team;

/**
 * A robot's reading of the station's clock, which tells it how old a neighbour's packet is. It comes from the round trip
 * of status and orders, and so from monotonic clocks alone. The quickest trip is the best sample, since it was held up
 * least in either direction.
 */
final class RunClock {
    /** The quickest trip is forgotten this fast, so that the reading keeps up with the two crystals' drift. */
    private static final double FORGETTING = 1e-3;

    private double aheadS, bestTripS, bestAtS, lastStampS;

    void restart() {
        bestTripS = Double.POSITIVE_INFINITY;
        lastStampS = Double.NEGATIVE_INFINITY;
    }

    void sample(double nowS, double stationS, double tripS) {
        if (tripS > bestTripS + FORGETTING * (nowS - bestAtS)) return;
        bestTripS = tripS;
        bestAtS = nowS;
        aheadS = stationS + tripS / 2 - nowS;
    }

    /** When the run's clock showed that time, by the local one. */
    double localS(double runS) {
        return runS - aheadS;
    }

    /** The run's time, made to rise from one call to the next, since receivers order packets by it. */
    double stamp(double nowS) {
        lastStampS = Math.max(nowS + aheadS, lastStampS + 1e-6);
        return lastStampS;
    }
}
