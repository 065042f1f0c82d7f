package dqform.team;

import dqform.control.Orders;
import dqform.tape.Tape;
import dqform.tape.Taped;

/** What a robot adds to its status for the operator's sake. No robot acts on it. */
public final class Health implements Taped {
    public static final int SURVEY_AGE_AT = 8,
            SURVEY_TRAVEL_AT = 9,
            SURVEY_WHEEL_RADIUS_AT = 12,
            SURVEY_SLIDE_RATIO_AT = 13;

    public long overruns;
    public double poseAgeS;
    /** Both blocks together, or 0 if unknown. */
    public double batteryV;
    /** The share of one neighbour's packets that is being lost. Each packet tells of the next neighbour in turn. */
    public double loss;

    public final byte[] neighbour = new byte[Orders.MAX_NAME_BYTES];
    public int neighbourBytes;

    /** Only while it is being calibrated: the marker's pose as Vicon gave it, its age, the sums of wheel odometry, and the wheel radius and slide ratio behind those. */
    public final double[] survey = new double[14];

    public int surveyNumbers;

    @Override
    public void tape(Tape tape) {
        overruns = tape.field("overruns", overruns);
        poseAgeS = tape.field("pose_age_s", poseAgeS);
        batteryV = tape.field("battery_v", batteryV);
        loss = tape.field("loss", loss);
        surveyNumbers = tape.field("survey", survey, surveyNumbers);
        neighbourBytes = tape.field("neighbour", neighbour, neighbourBytes);
    }
}
