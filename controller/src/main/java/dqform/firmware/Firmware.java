package dqform.firmware;

import dqform.config.RobotFile;
import dqform.display.Board;
import dqform.linux.RealTime;
import dqform.linux.UdpSocket;
import dqform.team.Drop;
import dqform.team.TeamKey;
import dqform.team.TeamSocket;
import dqform.youbot.YouBot;
import java.io.Closeable;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.security.SecureRandom;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Wires one robot together. The loop gets a thread of its own, and the caller's does all that may be slow. */
final class Firmware implements AutoCloseable {
    private static final long REPORT_NANOS = 100_000_000;

    private final RobotFile robot;
    private final UdpSocket vicon;
    private final TeamSocket team;
    private final YouBot drives;
    private final @Nullable Board board;
    private final FlightLog log;
    private final Cycle cycle;
    private final Loop loop;
    private final Reporter reporter;
    private boolean realTime;

    Firmware(RobotFile robot, TeamKey key) throws IOException {
        this(new Mind(robot), key, new Stopwatch(1_000_000_000L / robot.rateHz()), UnaryOperator.identity());
    }

    /** @param harness gives what the cycle is to take for the drives */
    Firmware(Mind mind, TeamKey key, Stopwatch stopwatch, UnaryOperator<Drives> harness) throws IOException {
        robot = mind.robot;
        vicon = new UdpSocket(robot.vicon().address(), robot.vicon().port());
        team = new TeamSocket(robot.team());
        drives = new YouBot(robot.drives());
        board = robot.boardDevice().isEmpty() ? null : new Board(robot.boardDevice());
        log = new FlightLog(mind, robot.name(), robot.recordings(), stopwatch.overrun);
        final long boot = new SecureRandom().nextLong();
        cycle = new Cycle(mind, key, boot, vicon, team, harness.apply(Drives.of(drives)), board, log, stopwatch);
        loop = new Loop(cycle, drives, robot.rateHz());
        reporter = new Reporter(robot, key, cycle, team, drives, board, log);
    }

    /** Returns when the robot has stopped, after {@link #shutDown} or an exception in the loop. */
    Summary run() throws IOException {
        try (Closeable awake = RealTime.keepProcessorsAwake()) {
            return run(awake != null);
        }
    }

    private Summary run(boolean awake) {
        Journal.info("dqform " + Main.VERSION + " runs \"" + robot.name() + "\" at " + robot.rateHz() + " Hz.");
        Rehearsal.run();
        System.gc(); // start-up's garbage goes now, while nothing can move
        Journal.outcome(RealTime.lockMemory());
        if (awake) Journal.info("Idle processors are kept awake.");
        final long collectionsBefore = collections();
        final RealTime.Outcome priority = loop.start();
        final double readyS = ManagementFactory.getRuntimeMXBean().getUptime() / 1e3;
        realTime = priority.granted();
        Journal.outcome(priority);
        try {
            for (long next = 1; loop.isTurning(); ) {
                reporter.report();
                if (cycle.overruns() >= next) {
                    next = 10 * cycle.overruns();
                    Journal.warning(cycle.count() + " cycles so far. " + overruns());
                }
                LockSupport.parkNanos(REPORT_NANOS);
            }
            reporter.report();
        } finally {
            loop.end();
        }
        final Throwable crash = loop.crash();
        if (crash != null) Journal.crash("The loop failed, and has stopped the motors. This is a bug.", crash);
        final Summary summary = sumUp(crash != null, readyS, collections() - collectionsBefore);
        Journal.info("Stopped after " + summary.cycles() + " cycles. " + overruns());
        return summary;
    }

    private String overruns() {
        final long count = cycle.overruns();
        return count == 0 ? "None overran." : count + " overran, by their longest phase: " + overrunsByPhase() + ".";
    }

    private Map<String, Long> overrunsByPhase() {
        final Map<String, Long> counts = new LinkedHashMap<>();
        for (Overrun.Phase phase : Overrun.Phase.ALL) {
            counts.put(phase.name().toLowerCase(Locale.ROOT), cycle.stopwatch.overruns(phase));
        }
        return counts;
    }

    private static long collections() {
        return ManagementFactory.getGarbageCollectorMXBeans().stream()
                .mapToLong(GarbageCollectorMXBean::getCollectionCount)
                .sum();
    }

    private Summary sumUp(boolean crashed, double readyS, long collections) {
        final Map<String, Long> dropped = new LinkedHashMap<>();
        dropped.put("vicon_malformed", cycle.viconMalformed());
        dropped.put("vicon_other_source", cycle.viconForeign());
        for (Drop drop : Drop.values()) {
            dropped.put("team_" + drop.name().toLowerCase(Locale.ROOT), cycle.link.dropped(drop));
        }
        final Stopwatch stopwatch = cycle.stopwatch;
        return new Summary(
                crashed,
                readyS,
                stopwatch.cycles(),
                stopwatch.overruns(),
                overrunsByPhase(),
                Spread.of(stopwatch.wake),
                Spread.of(stopwatch.bus),
                Spread.of(stopwatch.compute),
                Spread.of(stopwatch.cycle),
                stopwatch.cpuUsPerCycle(),
                loop.allocatedBytes(),
                collections,
                RealTime.peakResidentMb(),
                drives.lostFrames(),
                log.dropped(),
                dropped);
    }

    /** Whether the loop got its priority, once it has run. */
    boolean isRealTime() {
        return realTime;
    }

    String busProblem() {
        return drives.problem();
    }

    /** Has the robot brake, tell its team, and end. Any thread may call it. */
    void shutDown() {
        cycle.shutDown();
    }

    @Override
    public void close() {
        drives.close();
        log.close();
        if (board != null) board.close();
        team.close();
        vicon.close();
    }
}
