package dqform.firmware;

import dqform.config.BadInputException;
import dqform.config.RobotFile;
import dqform.control.Inputs;
import dqform.team.Packet;
import dqform.team.RobotLink;
import dqform.team.TeamKey;
import dqform.vicon.ViconObject;
import dqform.vicon.ViconPacket;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The computation of a 500 Hz cycle in a team where everyone hears everyone: checking datagrams, the controller's whole
 * step and signing a status. It is in this package for the sake of the timing test's {@link Troupe}.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(value = 1, jvmArgsPrepend = "@config/firmware.jvm")
@SuppressWarnings("NullAway.Init") // JMH sets it up
public class TeamCycle {
    private static final int CYCLES_PER_PACKET = 10;

    @Param({"2", "4", "8", "16", "32"})
    int robots;

    private final TeamKey key = TeamKey.generate("bench");
    private final Packet packet = new Packet(key);
    private final Queue<byte[]> inbox = new ArrayDeque<>();
    private final byte[] viconBytes = new byte[1024];
    private final ViconPacket viconPacket = new ViconPacket(viconBytes);
    private final ViconObject viconObject = new ViconObject("robot", 0);
    private Mind mind;
    private RobotLink link;
    private Dummy body;
    private Troupe troupe;
    private int viconLength, statusLength;

    @Setup(Level.Trial)
    public void start() throws BadInputException {
        final RobotFile robot = RobotFile.parse("name = \"robot\"", Path.of("robot.toml"));
        mind = new Mind(robot);
        mind.inputs.drives.homed = mind.inputs.drives.answered = true;
        link = new RobotLink(packet, robot.name(), 1, robot.tolerances().neighbourS(), RobotLink.RATE_HZ, mind.inputs);
        body = new Dummy(robot.model().readyRad());
        troupe = new Troupe(robot, key, robots - 1, body, new Troupe.Post() {
            @Override
            public void vicon(byte[] datagram, int length) {
                System.arraycopy(datagram, 0, viconBytes, 0, length);
                viconLength = length;
            }

            @Override
            public void team(byte[] datagram, int length) {
                inbox.add(Arrays.copyOf(datagram, length));
            }
        });
    }

    /** The others' work, which is not timed. */
    @Setup(Level.Invocation)
    public void speak() {
        troupe.hear(statusLength, mind.inputs.timeS);
        troupe.film(0);
        troupe.sway(mind.inputs.timeS);
    }

    @Benchmark
    @OperationsPerInvocation(CYCLES_PER_PACKET)
    public void cycle() {
        final Inputs inputs = mind.inputs;
        for (int i = 0; i < CYCLES_PER_PACKET; i++) {
            inputs.timeS += mind.robot.periodS();
            body.follow(mind.controller.command, mind.robot.periodS(), inputs.drives);
            if (i == 0 && viconPacket.open(viconLength)) viconObject.find(viconPacket, inputs.timeS, inputs.vicon);
            for (byte[] datagram; (datagram = inbox.poll()) != null; ) {
                System.arraycopy(datagram, 0, packet.bytes, 0, datagram.length);
                link.accept(datagram.length);
            }
            mind.controller.step(inputs);
            final int length = link.compose(mind.controller.status);
            System.arraycopy(packet.bytes, 0, troupe.packet.bytes, 0, length);
            if (length > 0) statusLength = length;
        }
    }

    @TearDown(Level.Iteration)
    public void checkThatTheLawRan() {
        if (mind.controller.status.mode != dqform.control.Mode.RUNNING) {
            throw new IllegalStateException("The robot is not running: " + mind.controller.status.cause);
        }
    }
}
