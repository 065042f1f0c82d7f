package dqform.team;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignerTest {
    private static byte[] signed(Signer signer, byte[] message) {
        byte[] bytes = Arrays.copyOf(message, message.length + Signer.TAG_BYTES);
        signer.sign(bytes, message.length);
        return bytes;
    }

    /** Its test cases 1, 2 and 5. */
    @ParameterizedTest
    @CsvSource({
        "0b, 20, Hi There, b0344c61d8db38535ca8afceaf0bf12b",
        "4a656665, 1, what do ya want for nothing?, 5bdcc146bf60754e6a042426089575c7",
        "0c, 20, Test With Truncation, a3b6167473100ee06e0c796c2955552b"
    })
    void agreesWithRfc4231(String key, int times, String message, String tag) {
        Signer signer = new Signer(HexFormat.of().parseHex(key.repeat(times)));
        assertThat(signed(signer, message.getBytes(UTF_8)))
                .endsWith(HexFormat.of().parseHex(tag));
    }

    @Test
    void agreesWithTheJdkAtEveryLength() throws GeneralSecurityException {
        Random random = new Random(1);
        byte[] secret = new byte[TeamKey.SECRET_BYTES];
        random.nextBytes(secret);
        Signer signer = new Signer(secret);
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(secret, "HmacSHA256"));
        for (int length = 0; length < 600; length++) {
            byte[] message = new byte[length];
            random.nextBytes(message);
            assertThat(signed(signer, message)).endsWith(Arrays.copyOf(mac.doFinal(message), Signer.TAG_BYTES));
        }
    }

    @Test
    void noBitCanChange() {
        Signer signer = new Signer(TeamKey.generate("a").secret());
        byte[] bytes = signed(signer, new byte[100]);
        for (int bit = 0; bit < 8 * bytes.length; bit++) {
            bytes[bit / 8] ^= (byte) (1 << bit % 8);
            assertThat(signer.verify(bytes, 100)).isFalse();
            bytes[bit / 8] ^= (byte) (1 << bit % 8);
        }
        assertThat(signer.verify(bytes, 100)).isTrue();
    }
}
