package dqform.firmware;

import static dqform.kinematics.WholeBody.ARM;

import dqform.control.Command;
import dqform.control.Feedback;
import dqform.control.Grip;
import dqform.control.Inputs;
import dqform.control.Mode;
import dqform.control.Orders;
import dqform.control.Request;
import dqform.control.Status;
import dqform.safety.Fault;
import dqform.team.TeamKey;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;

/**
 * Takes a stock youBot's mind through every mode and fault, in virtual time. There is a scene for each fault, which
 * provokes it until it comes up. Then the robot is resumed, and gets back to work.
 */
final class Script implements Drives {
    static final String ROBOT = "name = \"understudy\"\nrate_hz = 50\n";

    private enum Act {
        PROVOKE,
        WORK,
        PARK,
        CREEP
    }

    private record Cue(Act act, Fault fault) {}

    private static final Cue WORK = new Cue(Act.WORK, Fault.NONE);
    /** The robot cannot get back to work after these. */
    private static final List<Cue> FINALE = List.of(
            new Cue(Act.PROVOKE, Fault.OUT_OF_REACH),
            new Cue(Act.PARK, Fault.NONE),
            new Cue(Act.CREEP, Fault.NONE),
            new Cue(Act.PROVOKE, Fault.RESTARTED),
            new Cue(Act.PROVOKE, Fault.NOT_FINITE),
            new Cue(Act.PROVOKE, Fault.SHUTTING_DOWN));

    private static final int LONGEST_ACT = 400, SHORTEST_ACT = 10;
    private static final double SETTLED = 0.03, FAR_M = 100;

    final Troupe troupe;
    double timeS;
    /** What has come up so far, as bits. */
    long faults, modes;

    private final Inputs inputs;
    private final Command command;
    private final Status status;
    private final Dummy body;
    private final double periodS;
    private final Queue<Cue> cues = new ArrayDeque<>(List.of(WORK));
    private Act act = Act.PROVOKE;
    private Fault scene = Fault.NOT_HOMED;

    private int step;

    /** The mind is that of {@link #ROBOT}. */
    Script(Mind mind, TeamKey key, int peers, Troupe.Post post) {
        inputs = mind.inputs;
        command = mind.controller.command;
        status = mind.controller.status;
        periodS = mind.robot.periodS();
        body = new Dummy(mind.robot.model().foldedRad());
        troupe = new Troupe(mind.robot, key, peers, body, post);
        for (Fault fault : Fault.values()) {
            final boolean last = FINALE.stream().anyMatch(cue -> cue.fault() == fault);
            if (last || fault == scene || fault == Fault.NONE) continue;
            cues.addAll(List.of(new Cue(Act.PROVOKE, fault), WORK));
        }
        cues.addAll(FINALE);
    }

    /** Moves the time on to the next cycle's. Returns false at the end. */
    boolean advance() {
        faults |= status.faults;
        modes |= 1L << status.mode.ordinal();
        if (++step > SHORTEST_ACT && (isPlayed() || step > LONGEST_ACT)) {
            final Cue next = cues.poll();
            if (next == null) return false;
            act = next.act();
            scene = next.fault();
            step = 0;
        }
        timeS += scene == Fault.LOOP_STALLED && step == 1 ? 10 * periodS : periodS;
        return true;
    }

    private boolean isPlayed() {
        return switch (act) {
            case WORK -> status.mode == Mode.RUNNING && status.errorM + status.errorRad < SETTLED;
            case PROVOKE -> (status.faults & scene.bit()) != 0;
            case PARK -> status.parked;
            case CREEP -> true;
        };
    }

    /** Sends this cycle's datagrams. */
    void play() {
        calm();
        provoke();
        if (scene != Fault.POSE_SILENT) troupe.film(scene == Fault.POSE_IMPLAUSIBLE ? Math.PI : 0);
        if (scene != Fault.STATION_SILENT) troupe.order(timeS);
        for (int slot = 0; slot < troupe.orders.peers && scene != Fault.NEIGHBOUR_SILENT; slot++) {
            troupe.answer(slot, scene == Fault.BLOCKED_BY_ROBOT, timeS);
        }
        if (act == Act.WORK && !status.homed) troupe.ask(Request.Kind.HOME, timeS);
        if (act != Act.PROVOKE && status.mode == Mode.LATCHED) troupe.ask(Request.Kind.RESUME, timeS);
        if (act == Act.PARK && status.mode == Mode.IDLE) troupe.ask(Request.Kind.PARK, timeS);
        if (act == Act.CREEP) troupe.ask(Request.Kind.CREEP, timeS);
    }

    private void calm() {
        final Orders orders = troupe.orders;
        orders.phase = act == Act.PARK || act == Act.CREEP ? Orders.Phase.END : Orders.Phase.RUN;
        orders.gripper = Grip.CLOSED; // a robot that holds something soon calls itself blocked
        orders.maxGripErrorM = FAR_M;
        orders.obstacleNumbers = 0;
        orders.arenaNumbers = orders.arena.length;
        orders.arena[0] = orders.arena[1] = -FAR_M;
        orders.arena[2] = orders.arena[3] = FAR_M;
        troupe.peer.ready = true;
        troupe.peer.opinion.reference[0] = 1;
        Arrays.fill(troupe.pull, 0);
        Arrays.fill(body.slip, 0);
        inputs.battery1V = inputs.battery2V = 12.5;
    }

    private void provoke() {
        final Orders orders = troupe.orders;
        final double[] pull = troupe.pull;
        final double frontM = body.xM + 1.4;
        switch (scene) {
            case STOPPED -> troupe.ask(Request.Kind.STOP, timeS);
            case JOINT_NOT_FOLLOWING -> body.slip[ARM] = 0.5;
            case BASE_NOT_FOLLOWING -> body.slip[1] = 0.4;
            case GEOFENCE -> orders.arena[2] = body.xM;
            case BLOCKED_BY_ROBOT -> pull[3] = 0.2;
            case BLOCKED_BY_OBSTACLE -> {
                pull[3] = 0.2;
                orders.obstacleNumbers = Orders.OBSTACLE_SIZE;
                orders.obstacles[0] = frontM;
                orders.obstacles[1] = body.yM;
            }
            case BLOCKED_BY_ARENA -> {
                pull[3] = 0.2;
                orders.arena[2] = frontM;
            }
            case BLOCKED_BY_FLOOR -> {
                pull[1] = Math.min(0.7, 0.005 * step);
                pull[5] = -0.0015 * step;
            }
            case BLOCKED_BY_OWN_BASE -> { // the fingers turn down, and then back under the arm
                pull[1] = 0.01 * step;
                pull[5] = -Math.min(0.1, 0.002 * step);
            }
            case BLOCKED_BY_JOINT_LIMIT -> pull[0] = 0.01 * step;
            case OUT_OF_REACH -> {
                pull[1] = -0.005 * step;
                pull[5] = 0.004 * step;
            }
            case GRIP_ERROR -> {
                pull[3] = 0.002 * step;
                orders.maxGripErrorM = 0.01;
            }
            case BATTERY_EMPTY, BATTERY_LOW, BATTERY_WARNING -> inputs.battery1V = inputs.battery2V = 8;
            case TEAMMATE_HOLDS -> {
                troupe.peer.ready = false;
                troupe.peer.opinion.reference[0] = -1;
            }
            case STATION_HOLDS -> orders.phase = Orders.Phase.HOLD;
            case NEIGHBOUR_SILENT -> troupe.garble(step, timeS);
            case RESTARTED -> {
                orders.run = 2;
                orders.rejoin = true;
            }
            case NOT_FINITE -> body.slip[ARM] = Double.NaN;
            default -> {}
        }
    }

    /** Whether the process is to be told to end. */
    boolean isShutDown() {
        return scene == Fault.SHUTTING_DOWN;
    }

    /** The body follows the controller's own command, when the next cycle collects. */
    @Override
    public void send(Command sent) {}

    @Override
    public long collect(long deadlineNanos, Feedback feedback) {
        body.follow(command, periodS, feedback);
        feedback.answered = scene != Fault.BUS_SILENT;
        feedback.trouble = scene == Fault.DRIVE_FAULT ? Feedback.Trouble.WATCHDOG : Feedback.Trouble.NONE;
        return feedback.answered ? 0 : -1;
    }
}
