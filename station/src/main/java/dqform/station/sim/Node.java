package dqform.station.sim;

import dqform.algebra.Poses;
import dqform.control.Status;
import dqform.firmware.FlightLog;
import dqform.station.judge.Actual;
import dqform.station.judge.Judge;
import dqform.team.Packet;
import dqform.team.RobotLink;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** A simulated robot's cycle, which is the firmware's own with queues in place of sockets. */
final class Node {
    /** Braking takes a second at most, and a cut bus leaves the drives to their watchdog for half of one. */
    private static final double BRAKING_S = 1.6;

    private static final double STILL_M = 1e-4, STILL_RAD = 1e-4;

    final SimulatedRobot robot;
    final Deque<byte[]> inbox = new ArrayDeque<>();
    final @Nullable FlightLog log;

    private final String name;
    private final Packet packet;
    private final RobotLink link;
    /** No two robots' clocks agree. */
    private final double bootS;

    private long cycles;
    private double movedS = Double.NEGATIVE_INFINITY;
    private double @Nullable [] restingAt;

    Node(String name, SimulatedRobot robot, Packet packet, RobotLink link, double bootS, @Nullable FlightLog log) {
        this.name = name;
        this.robot = robot;
        this.packet = packet;
        this.link = link;
        this.bootS = bootS;
        this.log = log;
    }

    /** Runs a cycle if one is due. Returns the length of the status that it has left in the packet, or 0. */
    int turn(double nowS) {
        if (nowS < (cycles - 1e-6) * robot.periodS()) return 0;
        robot.inputs().timeS = bootS + (double) cycles++ * robot.periodS();
        robot.sense(nowS);
        for (byte[] datagram; (datagram = inbox.poll()) != null; ) {
            System.arraycopy(datagram, 0, packet.bytes, 0, datagram.length);
            link.accept(datagram.length);
        }
        if (log != null) {
            log.awaitRoom();
            log.recordInputs((long) (nowS * 1e9));
        }
        robot.controller().step(robot.inputs());
        robot.act(nowS);
        if (status().mode.moves()) movedS = nowS;
        final int length = link.compose(status());
        if (log != null) log.recordOutputs(length > 0);
        return length;
    }

    Status status() {
        return robot.controller().status;
    }

    /** A robot that is unarmed, holding or latched must come to rest and stay there. */
    void checkStill(Actual actual, double nowS, Judge judge) {
        final double[] tool = actual.worldFromTool();
        if (nowS - movedS < BRAKING_S) {
            restingAt = null;
        } else if (restingAt == null) {
            restingAt = tool;
        } else if (Poses.distanceM(restingAt, tool) > STILL_M || Poses.angleRad(restingAt, tool) > STILL_RAD) {
            judge.violation('"' + name + "\" moved while it was not allowed to");
        }
    }
}
