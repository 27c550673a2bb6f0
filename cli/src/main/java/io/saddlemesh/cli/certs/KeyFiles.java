package io.saddlemesh.cli.certs;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Names;
import io.saddlemesh.transport.tls.Credential;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The text of the three files that a party needs for TLS.
 *
 * @param party whose they are
 */
public record KeyFiles(String party, String ca, String certificate, String key) {
  public static final String CA = "ca.pem";
  private static final String CA_KEY = "ca-key.pem";

  /** Makes a key for a party and signs it. */
  public static KeyFiles issue(Authority authority, String party, int days) {
    KeyPair keys = Keys.generate();
    X509Certificate certificate = authority.issue(party, keys.getPublic(), days);
    return new KeyFiles(
        party,
        Keys.pem(authority.credential().chain()),
        Keys.pem(List.of(certificate)),
        Keys.pem(keys.getPrivate()));
  }

  public static String certificateName(String party) {
    return Names.label(party) + ".crt";
  }

  public static String keyName(String party) {
    return Names.label(party) + ".key";
  }

  /** The value of {@code tls} in a file that lies beside these. */
  public static Map<String, Object> settings(String party) {
    Map<String, Object> tls = new LinkedHashMap<>();
    tls.put("ca", CA);
    tls.put("certificate", certificateName(party));
    tls.put("key", keyName(party));
    return tls;
  }

  /** The text of each file, by its name. */
  public Map<String, String> byName() {
    return new TreeMap<>(Map.of(CA, ca, certificateName(party), certificate, keyName(party), key));
  }

  public void addTo(Output output, Path folder) {
    output.add(folder.resolve(CA), ca);
    output.add(folder.resolve(certificateName(party)), certificate);
    output.addSecret(folder.resolve(keyName(party)), key);
  }

  public static boolean holdsAuthority(Path folder) {
    return Files.exists(folder.resolve(CA_KEY));
  }

  /** Reads the authority in a folder. */
  public static Authority readAuthority(Path folder) {
    if (!holdsAuthority(folder)) {
      throw new BadInputException(
          folder
              + " holds no CA ("
              + CA_KEY
              + "); name its folder with --ca, or make one with 'saddlemesh certs create'");
    }
    return new Authority(Credential.read(folder.resolve(CA), folder.resolve(CA_KEY)));
  }

  /** The authority in a folder, which is never replaced; or else a new one, added to the output. */
  public static Authority authority(Path folder, Output output) {
    if (holdsAuthority(folder)) {
      return readAuthority(folder);
    }
    Authority authority = Authority.create();
    output.add(folder.resolve(CA), Keys.pem(authority.credential().chain()));
    output.addSecret(folder.resolve(CA_KEY), Keys.pem(authority.credential().key()));
    return authority;
  }

  /** Leaves the key out. */
  @Override
  public String toString() {
    return "the TLS files of " + party;
  }
}
