package dqform.firmware;

import dqform.config.RobotFile;
import dqform.control.Controller;
import dqform.control.Inputs;
import dqform.display.Board;
import dqform.firmware.Overrun.Phase;
import dqform.linux.UdpSocket;
import dqform.team.Health;
import dqform.team.Packet;
import dqform.team.RobotLink;
import dqform.team.TeamKey;
import dqform.team.TeamSocket;
import dqform.vicon.ViconObject;
import dqform.vicon.ViconPacket;
import org.jspecify.annotations.Nullable;

/**
 * One turn of the loop: read, decide, write. The frame goes out last, so that it answers the newest Vicon pose, and its
 * reply is collected by the next cycle, so that the loop sleeps only once. Other threads may read the counts.
 */
final class Cycle {
    /** Each socket gets this share of a period, so that a flood can starve neither the other nor the bus. */
    private static final int SOCKET_SHARE = 5;
    /** However late the cycle is, each socket yields this many datagrams. */
    private static final int LEAST_DATAGRAMS = 4;

    private static final double SHUTDOWN_S = 3;

    final RobotLink link;
    final Stopwatch stopwatch;
    final Snapshot snapshot = new Snapshot();

    private final Mind mind;
    private final Inputs inputs;
    private final Controller controller;
    private final UdpSocket viconSocket;
    private final TeamSocket team;
    private final Drives drives;
    private final @Nullable Board board;
    private final FlightLog log;
    private final byte[] viconBytes = new byte[UdpSocket.MAX_BYTES];
    private final ViconPacket viconPacket = new ViconPacket(viconBytes);
    private final ViconObject viconObject;
    private final int viconSource;
    private final Packet packet;
    private final long periodNanos;
    private volatile long viconMalformed, viconForeign;
    private volatile boolean shutdown;
    private double shutdownS;
    private long sentNanos;
    private boolean overran;

    Cycle(
            Mind mind,
            TeamKey key,
            long boot,
            UdpSocket viconSocket,
            TeamSocket team,
            Drives drives,
            @Nullable Board board,
            FlightLog log,
            Stopwatch stopwatch) {
        final RobotFile robot = mind.robot;
        this.mind = mind;
        this.viconSocket = viconSocket;
        this.team = team;
        this.drives = drives;
        this.board = board;
        this.log = log;
        this.stopwatch = stopwatch;
        inputs = mind.inputs;
        controller = mind.controller;
        viconObject = new ViconObject(robot.vicon().object(), robot.vicon().latencyS());
        viconSource = UdpSocket.pack(robot.vicon().source());
        packet = new Packet(key);
        link = new RobotLink(packet, robot.name(), boot, robot.tolerances().neighbourS(), RobotLink.RATE_HZ, inputs);
        link.health.survey[Health.SURVEY_WHEEL_RADIUS_AT] =
                robot.drives().base().wheelRadiusM();
        link.health.survey[Health.SURVEY_SLIDE_RATIO_AT] = robot.drives().base().slideRatio();
        periodNanos = 1_000_000_000L / robot.rateHz();
    }

    /**
     * Returns false once the robot has stopped for good.
     *
     * @param timeS the time to give the controller
     */
    boolean turn(long dueNanos, double timeS) {
        stopwatch.begin(dueNanos);
        final long wokeNanos = stopwatch.lap(Phase.WAKE, System.nanoTime());
        // The reply has usually long been there. After a late cycle it still gets a fair chance.
        final long roundTripNanos = drives.collect(sentNanos + periodNanos / 2, inputs.drives);
        read(stopwatch.lap(Phase.BUS, System.nanoTime()), timeS);
        stopwatch.lap(Phase.READ, System.nanoTime());

        log.recordInputs(wokeNanos);
        if (overran) log.recordOverrun();
        controller.step(inputs);
        stopwatch.lap(Phase.CONTROL, System.nanoTime());

        drives.send(controller.command);
        sentNanos = stopwatch.lap(Phase.BUS, System.nanoTime());

        log.recordOutputs(publish());
        stopwatch.lap(Phase.PUBLISH, System.nanoTime());
        overran = stopwatch.end(roundTripNanos);
        return !hasEnded();
    }

    private void read(long nowNanos, double timeS) {
        inputs.timeS = timeS;
        if (!inputs.shutdown) shutdownS = inputs.timeS;
        inputs.shutdown = shutdown;
        if (board != null) {
            inputs.battery1V = board.battery1V();
            inputs.battery2V = board.battery2V();
            inputs.supplyV = board.supplyV();
        }
        for (int n = 0, length; hasTime(n, nowNanos, 1) && (length = viconSocket.receive(viconBytes)) >= 0; n++) {
            acceptVicon(length);
        }
        for (int n = 0, length; hasTime(n, nowNanos, 2) && (length = team.receive(packet.bytes)) >= 0; n++) {
            link.accept(length);
        }
    }

    private boolean hasTime(int taken, long fromNanos, int shares) {
        return taken < LEAST_DATAGRAMS || System.nanoTime() - fromNanos < shares * periodNanos / SOCKET_SHARE;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate")
    private void acceptVicon(int length) {
        if (viconSource != 0 && viconSocket.sender() != viconSource) {
            viconForeign++;
        } else if (viconPacket.open(length)) {
            viconObject.find(viconPacket, inputs.timeS, inputs.vicon);
        } else {
            viconMalformed++;
        }
    }

    private boolean publish() {
        link.health.overruns = stopwatch.overruns();
        link.health.poseAgeS = mind.body.poseAgeS();
        final int length = link.compose(controller.status);
        if (length == 0) return false;
        team.send(packet.bytes, length);
        snapshot.offer(packet.bytes, length);
        return true;
    }

    /** After a shutdown the robot brakes as usual, and stays long enough for its team to hear why. */
    private boolean hasEnded() {
        if (!inputs.shutdown) return false;
        boolean still = true;
        for (double rate : controller.command.rate) {
            still &= rate == 0;
        }
        return inputs.timeS - shutdownS > (still ? SHUTDOWN_S / 10 : SHUTDOWN_S);
    }

    void shutDown() {
        shutdown = true;
    }

    long count() {
        return stopwatch.cycles();
    }

    long overruns() {
        return stopwatch.overruns();
    }

    long viconMalformed() {
        return viconMalformed;
    }

    long viconForeign() {
        return viconForeign;
    }
}
