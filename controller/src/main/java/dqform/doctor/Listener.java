package dqform.doctor;

import static dqform.doctor.Finding.Level.FAILURE;
import static dqform.doctor.Finding.Level.WARNING;
import static dqform.doctor.Finding.ok;

import dqform.config.RobotFile;
import dqform.control.Heard;
import dqform.control.Sighting;
import dqform.control.Status;
import dqform.linux.UdpSocket;
import dqform.team.Drop;
import dqform.team.Health;
import dqform.team.Packet;
import dqform.team.TeamKey;
import dqform.team.TeamSocket;
import dqform.vicon.ViconObject;
import dqform.vicon.ViconPacket;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.function.ToIntFunction;

/** Listens to Vicon and to the team, for a moment each. It sends nothing. */
final class Listener {
    private static final long LISTEN_NANOS = 1_000_000_000, PAUSE_NANOS = 1_000_000;

    /** What this robot's own firmware last told its team, if {@link #heardSelf}. */
    final Status status = new Status();

    final Health health = new Health();
    boolean heardSelf;

    private final RobotFile robot;
    private final Set<String> objects = new TreeSet<>(), teammates = new TreeSet<>();
    private final Set<Drop> drops = EnumSet.noneOf(Drop.class);
    private final ViconObject own = new ViconObject("", 0);
    private final Heard<Sighting> pose = new Heard<>(new Sighting());
    private int datagrams, foreign, poses;

    Listener(RobotFile robot) {
        this.robot = robot;
    }

    Finding vicon() {
        final RobotFile.Vicon vicon = robot.vicon();
        final int source = UdpSocket.pack(vicon.source());
        final byte[] bytes = new byte[UdpSocket.MAX_BYTES];
        final ViconPacket packet = new ViconPacket(bytes);
        try (UdpSocket socket = new UdpSocket(vicon.address(), vicon.port())) {
            listen(socket::receive, bytes, length -> {
                datagrams++;
                if (source != 0 && socket.sender() != source) {
                    foreign++;
                } else if (packet.open(length)) {
                    see(packet);
                }
            });
        } catch (IOException e) {
            return FAILURE.at(
                    "vicon", e.getMessage() + ".", "End the program that has the port, or correct vicon.address.");
        }
        final String object = '"' + vicon.object() + '"';
        if (poses > 0) return ok("vicon", object + " is seen " + poses + " times a second.");
        if (objects.contains(vicon.object())) {
            return FAILURE.at(
                    "vicon", object + " is in the stream, but hidden.", "Move the robot into the cameras' view.");
        }
        if (!objects.isEmpty()) {
            return FAILURE.at(
                    "vicon",
                    "The stream has no " + object + ", only " + String.join(", ", objects) + ".",
                    "Tick the object in Tracker, or correct vicon.object.");
        }
        if (foreign > 0) {
            return FAILURE.at(
                    "vicon",
                    "The stream does not come from " + vicon.source().getHostAddress() + ".",
                    "Correct vicon.source.");
        }
        return FAILURE.at(
                "vicon",
                (datagrams == 0 ? "Nothing" : "No Vicon object") + " arrives on UDP port " + vicon.port() + ".",
                "In Tracker, enable the UDP object stream, and send it to this robot or its network's broadcast address.");
    }

    private void see(ViconPacket packet) {
        while (packet.next()) {
            objects.add(packet.name());
            if (packet.name().equals(robot.vicon().object()) && own.take(packet, System.nanoTime() / 1e9, pose)) {
                poses++;
            }
        }
    }

    List<Finding> team(TeamKey key) {
        final Packet packet = new Packet(key);
        try (TeamSocket socket = new TeamSocket(robot.team())) {
            if (!socket.isJoined()) {
                return List.of(FAILURE.at("multicast", "Cannot join " + robot.team() + ".", "Correct team.interface."));
            }
            listen(socket::receive, packet.bytes, length -> hear(packet, length));
        } catch (IOException e) {
            return List.of(FAILURE.at("multicast", e.getMessage() + ".", "End the program that has team.port."));
        }
        final List<Finding> findings = new ArrayList<>();
        findings.add(
                teammates.isEmpty()
                        ? WARNING.at(
                                "multicast",
                                "No other robot is heard at " + robot.team() + ".",
                                "If one is running, let the access point pass multicast between its clients.")
                        : ok("multicast", "Heard at " + robot.team() + ": " + String.join(", ", teammates) + "."));
        drops.forEach(drop -> findings.add(WARNING.at("multicast", "Some packets " + drop.meaning + ".")));
        return findings;
    }

    private void hear(Packet packet, int length) {
        final Drop drop = packet.open(length);
        if (drop != null || !packet.isSigned()) {
            drops.add(drop != null ? drop : Drop.WRONG_KEY);
        } else if (packet.kind() == Packet.Kind.STATUS) {
            if (packet.name().equals(robot.name())) {
                heardSelf |= packet.read(status, health);
            } else {
                teammates.add(packet.name());
            }
        }
    }

    private static void listen(ToIntFunction<byte[]> socket, byte[] bytes, IntConsumer onDatagram) {
        for (final long startNanos = System.nanoTime(); System.nanoTime() - startNanos < LISTEN_NANOS; ) {
            final int length = socket.applyAsInt(bytes);
            if (length >= 0) {
                onDatagram.accept(length);
            } else {
                LockSupport.parkNanos(PAUSE_NANOS);
            }
        }
    }
}
