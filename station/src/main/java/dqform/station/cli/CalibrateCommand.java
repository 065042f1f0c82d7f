package dqform.station.cli;

import dqform.algebra.Dq;
import dqform.algebra.Poses;
import dqform.config.BadInputException;
import dqform.control.Mode;
import dqform.control.Reasons;
import dqform.control.Request;
import dqform.station.conduct.Errand;
import dqform.station.conduct.MarkerFit;
import dqform.station.conduct.Radio;
import dqform.station.conduct.Roster;
import dqform.team.Health;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "calibrate",
        description =
                "Drives one robot through a slow pattern, and prints its marker's transform and its wheel radius. Give it 1 m of room all round.")
final class CalibrateCommand implements Callable<Integer> {
    /** Forward m/s, left m/s and turn rad/s. Each leg is undone by the next, so the robot ends where it began. */
    private static final double[][] LEGS = {
        {0.1, 0, 0}, {-0.1, 0, 0}, {0, 0.1, 0}, {0, -0.1, 0}, {0, 0, 0.25}, {0, 0, -0.25}
    };

    private static final double LEG_M = 0.3, LEG_RAD = 1, LEG_S = 20, BRAKE_S = 0.7, REST_S = 0.4, HEAR_S = 3;
    private static final double MAX_POSE_AGE_S = 0.5,
            MAX_RESIDUAL_M = 0.005,
            MAX_SCALE_ERROR = 0.25,
            MAX_REST_RAD = 0.05;

    private record Outcome(double[] xyzM, double[] rpyDeg, double wheelRadiusM, double slideRatio, double residualMm) {}

    @Parameters(paramLabel = "ROBOT", description = "Its name.")
    private String given = "";

    @Mixin
    private final Link link = new Link();

    @Mixin
    private final Output output = new Output();

    private final SecureRandom ids = new SecureRandom();
    private String trouble = "";

    @Override
    public Integer call() throws BadInputException, IOException {
        final String name = RequestCommand.robotName(given);
        try (Radio radio = link.open()) {
            Link.until(radio, HEAR_S, () -> radio.roster.member(name) != null);
            final Roster.Member robot = radio.roster.member(name);
            if (robot == null) {
                throw new IOException(name + ": DID NOT ANSWER. "
                        + String.join(" ", radio.roster.oddities(List.of(name), radio.nowS())));
            }
            if (!Link.until(radio, HEAR_S, () -> send(radio, robot, new double[3]) == Mode.CALIBRATING)) {
                final boolean busy = robot.status.answer == Request.Answer.IN_MISSION;
                throw new IOException(
                        name + ": refused. " + (busy ? "It is in a mission." : Reasons.full(robot.status)));
            }
            // The drives may have to start first, which turns the wheels, so the first leg only gets the base going.
            drive(radio, robot, LEGS[1], 0.1);
            final List<MarkerFit.Rest> rests = new ArrayList<>(List.of(rest(radio, robot)));
            for (double[] leg : LEGS) {
                output.say("Leg " + rests.size() + " of " + LEGS.length);
                drive(radio, robot, leg, 1);
                rests.add(rest(radio, robot));
            }
            return deliver(MarkerFit.of(rests), robot.health.survey);
        }
    }

    private Mode send(Radio radio, Roster.Member robot, double[] velocity) {
        radio.send(new Errand(radio.roster, Request.Kind.CREEP, ids.nextLong(), velocity).compose(robot));
        return robot.status.mode;
    }

    /** Keeps the robot going for another period. Returns false if something is wrong. */
    private boolean keep(Radio radio, Roster.Member robot, double[] velocity) {
        if (robot.ageS(radio.nowS()) > Roster.SILENT_S) {
            trouble = "It has gone silent.";
        } else if (robot.status.mode != Mode.CALIBRATING) {
            trouble = "It stopped. " + Reasons.full(robot.status);
        } else if (robot.health.survey[Health.SURVEY_AGE_AT] > MAX_POSE_AGE_S) {
            trouble = "It gets no Vicon pose. `dqform vicon` lists the stream.";
        } else {
            send(radio, robot, velocity);
        }
        return trouble.isEmpty();
    }

    private void drive(Radio radio, Roster.Member robot, double[] velocity, double share) {
        final double[] from = travel(robot);
        final boolean ended = Link.until(radio, LEG_S, () -> {
            final double[] now = travel(robot);
            return !keep(radio, robot, velocity)
                    || Math.max(
                                    Math.hypot(now[0] - from[0], now[1] - from[1]) / LEG_M,
                                    Math.abs(now[2] - from[2]) / LEG_RAD)
                            >= share;
        });
        if (!ended && trouble.isEmpty()) trouble = "Its wheels do not turn.";
    }

    private MarkerFit.Rest rest(Radio radio, Roster.Member robot) throws IOException {
        Link.until(radio, BRAKE_S, () -> !keep(radio, robot, new double[3]));
        final double[] first = Arrays.copyOf(robot.health.survey, 8), sum = first.clone();
        Link.until(radio, REST_S, () -> {
            final double[] seen = robot.health.survey;
            if (Poses.angleRad(first, seen) > MAX_REST_RAD) {
                trouble = "Its Vicon pose jumps about at rest. Check the markers.";
            }
            Arrays.setAll(sum, i -> sum[i] + Math.copySign(1, Poses.dot(first, seen)) * seen[i]);
            return !keep(radio, robot, new double[3]);
        });
        if (!trouble.isEmpty()) throw new IOException(robot.name + ": calibration was given up. " + trouble);
        Dq.scale(1 / Math.sqrt(Poses.dot(sum, sum)), sum, sum);
        return new MarkerFit.Rest(sum, travel(robot));
    }

    private static double[] travel(Roster.Member robot) {
        return Arrays.copyOfRange(robot.health.survey, Health.SURVEY_TRAVEL_AT, Health.SURVEY_TRAVEL_AT + 3);
    }

    private int deliver(MarkerFit fit, double[] survey) throws IOException {
        if (!(fit.residualM() < MAX_RESIDUAL_M && Math.abs(fit.forwardScale() - 1) < MAX_SCALE_ERROR)) {
            throw new IOException(Verdicts.text(
                    "The marker did not move as the wheels did: it went %.0f %% as far, and the fit is off by %.1f mm. "
                            + "Check that vicon.object is this robot, and that its wheels are on the floor.",
                    100 * fit.forwardScale(), fit.residualM() * 1e3));
        }
        final double[] xyz = new double[3], rpy = fit.rpyDeg();
        Poses.position(fit.baseFromMarker(), xyz);
        final Outcome outcome = new Outcome(
                xyz,
                rpy,
                survey[Health.SURVEY_WHEEL_RADIUS_AT] * fit.forwardScale(),
                survey[Health.SURVEY_SLIDE_RATIO_AT] * fit.sidewaysScale() / fit.forwardScale(),
                fit.residualM() * 1e3);
        output.say(Verdicts.text(
                """
                The fit is good to %.1f mm. Put this in the robot's file, and restart its firmware:

                [vicon]
                marker = { xyz_m = [%.4f, %.4f, %.4f], rpy_deg = [%.2f, %.2f, %.2f] }

                [base]
                wheel_radius_m = %.5f
                slide_ratio = %.3f""",
                outcome.residualMm(),
                xyz[0],
                xyz[1],
                xyz[2],
                rpy[0],
                rpy[1],
                rpy[2],
                outcome.wheelRadiusM(),
                outcome.slideRatio()));
        return output.finish(outcome, true);
    }
}
