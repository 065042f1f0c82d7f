package dqform.bench;

import dqform.config.BadInputException;
import dqform.station.mission.MissionFile;
import dqform.station.sim.Simulator;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One virtual second of the simulator, on a sparse graph, with the team under way. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3)
@Measurement(iterations = 5)
@Fork(value = 1, jvmArgsPrepend = "-XX:+UseSerialGC")
@SuppressWarnings("NullAway.Init") // JMH sets it up
public class Swarm {
    private static final String MISSION = """
            [team]
            count = %d
            kind = "free-flyer"
            graph = "random"
            neighbours = 4

            [[step]]
            name = "circle"
            seconds = 60
            formation = { shape = "circle", radius_m = 10 }
            """;

    @Param({"100", "300", "1000"})
    int agents;

    private Simulator simulator;

    @Setup(Level.Trial)
    public void start() throws BadInputException {
        simulator = new Simulator(
                MissionFile.parse(MISSION.formatted(agents), Path.of("swarm.toml")), 1, null, progress -> {});
    }

    @Benchmark
    public double second() {
        final double endS = simulator.nowS() + 1;
        while (simulator.nowS() < endS) {
            simulator.tick();
        }
        if (simulator.trial.isOver()) throw new IllegalStateException("The mission has ended, so nothing was timed");
        return simulator.nowS();
    }
}
