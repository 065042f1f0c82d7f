package dqform.firmware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dqform.firmware.Overrun.Phase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StopwatchTest {
    private final Stopwatch stopwatch = new Stopwatch(1_000_000);

    private boolean cycle(long roundTripUs, long... phaseUs) {
        long nanos = -5;
        stopwatch.begin(nanos);
        for (Phase phase : Phase.ALL) stopwatch.lap(phase, nanos += 1000 * phaseUs[phase.ordinal()]);
        return stopwatch.end(1000 * roundTripUs);
    }

    @ParameterizedTest
    @EnumSource(Phase.class)
    void anOverrunIsPutDownToItsLongestPhase(Phase slow) {
        stopwatch.start();
        long[] phaseUs = {200, 200, 200, 200, 200};
        assertThat(cycle(50, phaseUs)).isFalse();
        phaseUs[slow.ordinal()]++;
        assertThat(cycle(50, phaseUs)).isTrue();
        assertThat(stopwatch.overrun.cause).isEqualTo(slow);
        assertThat(stopwatch.overrun.phaseUs[slow.ordinal()]).isEqualTo(201);
        for (Phase phase : Phase.ALL) assertThat(stopwatch.overruns(phase)).isEqualTo(phase == slow ? 1 : 0);
    }

    @Test
    void itCountsFromStartToStopAndLeavesOutABusThatIsAbsent() {
        stopwatch.start();
        cycle(50, 9000, 0, 0, 0, 0);
        stopwatch.start();
        cycle(100, 30, 1, 2, 10, 4);
        cycle(-1, 30, 1, 2, 0, 4);
        stopwatch.stop();
        cycle(50, 9000, 0, 0, 0, 0);

        assertThat(stopwatch.cycles()).isEqualTo(2);
        assertThat(stopwatch.overruns()).isZero();
        assertThat(stopwatch.bus.getTotalCount()).isOne();
        assertThat(Spread.of(stopwatch.wake).max()).isCloseTo(30, withinPercentage(1));
        assertThat(Spread.of(stopwatch.compute).p50()).isCloseTo(7, withinPercentage(1));
        assertThat(Spread.of(stopwatch.cycle).max()).isCloseTo(137, withinPercentage(1));
    }

    @Test
    void aSuspendedMachineDoesNotBreakIt() {
        stopwatch.start();
        assertThat(cycle(50, 86_400_000_000L, 1, 1, 1, 1)).isTrue();
        assertThat(Spread.of(stopwatch.cycle).max()).isCloseTo(10e6, withinPercentage(1));
    }
}
