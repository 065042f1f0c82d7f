package dqform.firmware;

import dqform.config.BadInputException;
import dqform.config.RobotFile;
import dqform.linux.UdpSocket;
import dqform.team.TeamKey;
import dqform.team.TeamSocket;
import java.io.IOException;
import java.nio.file.Path;

/** The real cycle with its sockets and recorder, for a caller that turns it in virtual time and plays the others. */
final class Workbench implements Troupe.Post, AutoCloseable {
    static final int NEIGHBOURS = 4;

    final TeamKey key = TeamKey.generate("bench");
    final Mind mind;
    final Stopwatch stopwatch;

    private final UdpSocket vicon;
    private final TeamSocket team;
    private final FlightLog log;

    Workbench(String bus, int rateHz) throws BadInputException, IOException {
        final RobotFile robot = TimingRun.onLoopback(Rehearsal.understudy(), bus, rateHz, Path.of("target/bench"));
        mind = new Mind(robot);
        stopwatch = new Stopwatch(1_000_000_000L / rateHz);
        vicon = new UdpSocket(robot.vicon().address(), robot.vicon().port());
        team = new TeamSocket(robot.team());
        log = new FlightLog(mind, robot.name(), robot.recordings(), stopwatch.overrun);
    }

    Cycle cycle(Drives drives) {
        stopwatch.start();
        return new Cycle(mind, key, 1, vicon, team, drives, null, log, stopwatch);
    }

    /** Asks both sockets for a datagram, as a cycle does. */
    void listen(byte[] into) {
        vicon.receive(into);
        team.receive(into);
    }

    /** Passes on the status that the robot has sent, if it has. */
    void tell(Troupe troupe, Cycle cycle) {
        troupe.hear(cycle.snapshot.take(troupe.packet.bytes), mind.inputs.timeS);
    }

    @Override
    public void vicon(byte[] datagram, int length) {
        vicon.send(datagram, length);
    }

    @Override
    public void team(byte[] datagram, int length) {
        team.send(datagram, length);
    }

    @Override
    public void close() {
        log.close();
        team.close();
        vicon.close();
    }
}
