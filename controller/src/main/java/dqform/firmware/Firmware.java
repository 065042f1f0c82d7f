package dqform.firmware;

import dqform.config.RobotFile;
import dqform.display.Board;
import dqform.linux.RealTime;
import dqform.linux.UdpSocket;
import dqform.team.Drop;
import dqform.team.TeamKey;
import dqform.team.TeamSocket;
import dqform.youbot.YouBot;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Wires one robot together. The loop gets a thread of its own, and the caller's does all that may be slow. */
final class Firmware implements AutoCloseable {
    private static final long REPORT_NANOS = 100_000_000;

    /** @param dropped datagrams, by reason */
    record Summary(
            boolean crashed,
            long cycles,
            long overruns,
            long allocatedBytes,
            long lostFrames,
            long lostRecords,
            Map<String, Long> dropped) {}

    private final RobotFile robot;
    private final UdpSocket vicon;
    private final TeamSocket team;
    private final YouBot drives;
    private final @Nullable Board board;
    private final FlightLog log;
    private final Cycle cycle;
    private final Loop loop;
    private final Reporter reporter;

    Firmware(RobotFile robot, TeamKey key) throws IOException {
        this.robot = robot;
        vicon = new UdpSocket(robot.vicon().address(), robot.vicon().port());
        team = new TeamSocket(robot.team());
        drives = new YouBot(robot.drives());
        board = robot.boardDevice().isEmpty() ? null : new Board(robot.boardDevice());
        final Mind mind = new Mind(robot);
        log = new FlightLog(mind, robot.name(), robot.recordings());
        cycle = new Cycle(mind, key, new SecureRandom().nextLong(), vicon, team, drives, board, log);
        loop = new Loop(cycle, drives, robot.rateHz());
        reporter = new Reporter(robot, key, cycle, team, drives, board, log);
    }

    /** Returns when the robot has stopped, after {@link #shutDown} or an exception in the loop. */
    Summary run() {
        Journal.info("dqform " + Main.VERSION + " runs \"" + robot.name() + "\" at " + robot.rateHz() + " Hz.");
        Rehearsal.run(robot);
        System.gc(); // start-up's garbage goes now, while nothing can move
        Journal.outcome(RealTime.lockMemory());
        Journal.outcome(loop.start());
        try {
            while (loop.isTurning()) {
                reporter.report();
                LockSupport.parkNanos(REPORT_NANOS);
            }
            reporter.report();
        } finally {
            loop.end();
        }
        final Throwable crash = loop.crash();
        if (crash != null) Journal.crash("The loop failed, and has stopped the motors. This is a bug.", crash);
        Journal.info("Stopped after " + cycle.count() + " cycles, " + cycle.overruns() + " of them overruns.");

        final Map<String, Long> dropped = new LinkedHashMap<>();
        dropped.put("vicon_malformed", cycle.viconMalformed());
        dropped.put("vicon_other_source", cycle.viconForeign());
        for (Drop drop : Drop.values()) {
            dropped.put("team_" + drop.name().toLowerCase(Locale.ROOT), cycle.link.dropped(drop));
        }
        return new Summary(
                crash != null,
                cycle.count(),
                cycle.overruns(),
                loop.allocatedBytes(),
                drives.lostFrames(),
                log.dropped(),
                dropped);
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
