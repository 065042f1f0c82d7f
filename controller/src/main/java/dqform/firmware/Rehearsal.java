package dqform.firmware;

import static dqform.kinematics.WholeBody.ARM;

import dqform.algebra.Dq;
import dqform.algebra.Poses;
import dqform.config.RobotFile;
import dqform.control.Command;
import dqform.control.Feedback;
import dqform.control.Grip;
import dqform.control.Inputs;
import dqform.control.Orders;
import dqform.control.Request;
import dqform.control.Status;
import dqform.tape.Taped;
import dqform.team.Health;
import dqform.team.Packet;
import dqform.team.RobotLink;
import dqform.team.TeamKey;
import dqform.vicon.ViconObject;
import dqform.vicon.ViconPacket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Before the loop starts, a spare controller and link play through every mode and each kind of trouble, in virtual time
 * and attached to nothing. The JVM loads, links and compiles that code now, and not in the cycle that first needs it.
 */
final class Rehearsal {
    private enum Scene {
        UNHOMED(10),
        UNFOLD(300),
        WORK(150),
        GRIP(100),
        OUT_OF_REACH(200),
        NEW_REFERENCE(20),
        NO_POSE(30),
        BAD_POSE(30),
        NO_PEER(40),
        NO_STATION(40),
        NO_BUS(20),
        JAMMED(120),
        DRIVE_TROUBLE(40),
        FLAT_BATTERY(10),
        JUNK(20),
        STOP(10),
        END(10),
        PARK(150),
        CREEP(30),
        SHUTDOWN(10);

        final int cycles;

        Scene(int cycles) {
            this.cycles = cycles;
        }
    }

    private static final double STEP_S = 0.02;
    private static final long BOOT = 1, RUN = 2;

    private final Mind mind;
    private final Inputs inputs;
    private final Packet packet = new Packet(new TeamKey("rehearsal", new byte[TeamKey.SECRET_BYTES]));
    private final RobotLink link;
    private final byte[] ownName = Packet.nameField("a"), peerName = Packet.nameField("b");
    private final Orders orders = new Orders(1);
    private final Request request = new Request();
    private final Health health = new Health();
    private final Status peer = new Status();
    private final byte[] viconBytes = new byte[80];
    private final ByteBuffer vicon = ByteBuffer.wrap(viconBytes).order(ByteOrder.LITTLE_ENDIAN);
    private final ViconPacket viconPacket = new ViconPacket(viconBytes);
    private final ViconObject viconObject = new ViconObject("", STEP_S);
    private final double[] base = {0.1, 0, 0}, marker = new double[8];
    private int cycle;
    private long faults, modes;

    private Rehearsal(RobotFile robot) {
        mind = new Mind(robot);
        inputs = mind.inputs;
        link = new RobotLink(packet, "a", BOOT, robot.tolerances().neighbourS(), RobotLink.RATE_HZ, inputs);
        Dq.copy(robot.model().foldedRad(), inputs.drives.jointRad);
        orders.run = RUN;
        orders.maxGripErrorM = 1;
        orders.weights[orders.peers++] = 1;
        orders.names[0] = 'b';
        orders.nameBytes = 2;
        orders.obstacleNumbers = Orders.OBSTACLE_SIZE;
        orders.obstacles[0] = 0.6;
        orders.arenaNumbers = 4;
        Dq.copy(new double[] {-1, -1, 1, 1}, orders.arena);
    }

    static Rehearsal run(RobotFile robot) {
        final Rehearsal rehearsal = new Rehearsal(robot);
        for (Scene scene : Scene.values()) {
            for (int i = 0; i < scene.cycles; i++) {
                rehearsal.play(scene, i);
            }
            // Between scenes the robot recovers, and is resumed if it needs to be.
            for (int i = 0; scene.compareTo(Scene.GRIP) > 0 && scene.compareTo(Scene.END) < 0 && i < 60; i++) {
                rehearsal.play(Scene.WORK, i);
            }
        }
        return rehearsal;
    }

    /** The faults that came up, as bits. */
    long faults() {
        return faults;
    }

    /** The modes that came up, as bits. */
    long modes() {
        return modes;
    }

    private void play(Scene scene, int step) {
        inputs.timeS = ++cycle * STEP_S;
        inputs.shutdown = scene == Scene.SHUTDOWN;
        inputs.battery1V = inputs.battery2V = scene == Scene.FLAT_BATTERY ? 8 : 12.5;
        move(scene);
        if (scene != Scene.NO_POSE) see(scene);
        if (step == 0) ask(scene);
        if (scene != Scene.NO_STATION) order(scene);
        mind.controller.step(inputs);
        faults |= mind.controller.status.faults;
        modes |= 1L << mind.controller.status.mode.ordinal();

        final int length = link.compose(mind.controller.status);
        if (length > 0 && packet.open(length) == null && packet.read(peer, health)) link.accept(length);
        if (scene != Scene.NO_PEER) answer(scene);
        if (scene == Scene.JUNK) {
            packet.bytes[step % 8]++;
            link.accept(length - step / 8);
        }
    }

    private void move(Scene scene) {
        final Feedback drives = inputs.drives;
        final Command command = mind.controller.command;
        drives.answered = scene != Scene.NO_BUS;
        drives.homed |= command.home;
        drives.stage =
                command.enable || drives.stage == Feedback.Stage.READY ? Feedback.Stage.READY : Feedback.Stage.STANDBY;
        drives.trouble = scene == Scene.DRIVE_TROUBLE ? Feedback.Trouble.WATCHDOG : Feedback.Trouble.NONE;
        drives.gripper = command.gripper;
        Dq.scale(STEP_S, command.rate, drives.baseTravel);
        for (int i = ARM; i < command.rate.length; i++) {
            drives.jointRad[i - ARM] += (command.rate[i] + (scene == Scene.JAMMED && i == ARM ? 0.5 : 0)) * STEP_S;
        }
        base[0] += Math.cos(base[2]) * drives.baseTravel[0] - Math.sin(base[2]) * drives.baseTravel[1];
        base[1] += Math.sin(base[2]) * drives.baseTravel[0] + Math.cos(base[2]) * drives.baseTravel[1];
        base[2] += drives.baseTravel[2];
    }

    private void see(Scene scene) {
        Poses.planar(base[0], base[1], base[2], marker);
        Dq.mul(marker, mind.robot.model().baseFromMarker(), marker);
        final double w = marker[0], x = marker[1], y = marker[2], z = marker[3];
        vicon.clear()
                .putInt(cycle)
                .put((byte) 1)
                .put((byte) 0)
                .putShort((short) 72)
                .position(32);
        vicon.putDouble(1e3 * Poses.x(marker)).putDouble(1e3 * Poses.y(marker)).putDouble(1e3 * Poses.z(marker));
        vicon.putDouble(Math.atan2(2 * (w * x - y * z), 1 - 2 * (x * x + y * y)) + (scene == Scene.BAD_POSE ? 3 : 0));
        vicon.putDouble(Math.asin(2 * (x * z + w * y)))
                .putDouble(Math.atan2(2 * (w * z - x * y), 1 - 2 * (y * y + z * z)));
        if (viconPacket.open(scene == Scene.JUNK ? 40 : viconBytes.length)) {
            viconObject.find(viconPacket, inputs.timeS, inputs.vicon);
        }
    }

    private void ask(Scene scene) {
        request.id = cycle;
        request.kind = switch (scene) {
            case UNFOLD -> Request.Kind.HOME;
            case STOP -> Request.Kind.STOP;
            case PARK -> Request.Kind.PARK;
            case CREEP -> Request.Kind.CREEP;
            default -> Request.Kind.RESUME;
        };
        deliver(Packet.Kind.REQUEST, ownName, request, Packet.NOTHING);
    }

    private void order(Scene scene) {
        orders.phase = scene.compareTo(Scene.END) >= 0 ? Orders.Phase.END : Orders.Phase.RUN;
        orders.gripper = scene == Scene.GRIP ? Grip.CLOSED : Grip.OPEN;
        deliver(Packet.Kind.ORDERS, ownName, orders, Packet.NOTHING);
    }

    /** The peer is the robot's own echo, so it stands in the way. It wants the tool ahead, or under the floor. */
    private void answer(Scene scene) {
        peer.ready = peer.opinion.valid = true;
        peer.faults = 0;
        peer.opinion.hops = 1;
        Arrays.fill(peer.opinion.y, 0);
        peer.opinion.y[3] = 0.5;
        peer.opinion.y[5] = scene == Scene.OUT_OF_REACH ? -0.5 : 0.2;
        peer.opinion.reference[0] = scene == Scene.NEW_REFERENCE ? -1 : 1;
        deliver(Packet.Kind.STATUS, peerName, peer, health);
    }

    private void deliver(Packet.Kind kind, byte[] name, Taped first, Taped second) {
        packet.begin(kind, name, BOOT, cycle);
        packet.stamp(inputs.timeS, RUN, inputs.timeS);
        link.accept(packet.seal(first, second));
    }
}
