package io.saddlemesh.transport.tls;

import io.grpc.Attributes;
import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.ServerCredentials;
import io.grpc.TlsChannelCredentials;
import io.grpc.TlsServerCredentials;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.protocol.PartyCertificate;
import io.saddlemesh.protocol.Signer;
import io.saddlemesh.transport.LinkSecurity;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * Links on which both ends show a certificate from a trusted CA. A caller without one never gets
 * past the handshake. Names are checked as {@link CertificateIdentity} says. Safe for use by
 * several threads.
 */
public final class MutualTls implements LinkSecurity {
  private final CertificateValidator trust;
  private final Credential own;
  private final KeyManager[] keys;
  private final List<String> warnings;

  private MutualTls(
      CertificateValidator trust, Credential own, KeyManager[] keys, List<String> warnings) {
    this.warnings = warnings;
    this.trust = trust;
    this.own = own;
    this.keys = keys;
  }

  /**
   * Reads a party's PEM files and checks them as the other parties will.
   *
   * @param ca the certificates of the trusted authorities
   * @param certificate the party's certificate, then any intermediate CAs
   * @throws BadInputException naming the file at fault, and how to fix it
   */
  public static LinkSecurity load(Path ca, Path certificate, Path key, String party) {
    return read(ca, certificate, key, party);
  }

  /** Reads the files of a party that cannot start, and leaves judging its certificate to others. */
  public static LinkSecurity loadUnchecked(Path ca, Path certificate, Path key) {
    return read(ca, certificate, key, null);
  }

  private static LinkSecurity read(Path ca, Path certificate, Path key, @Nullable String party) {
    try {
      CertificateValidator trust = CertificateValidator.read(ca);
      Credential credential = Credential.read(certificate, key);
      Optional<String> fault =
          party == null ? Optional.empty() : ownFault(trust, credential, party);
      if (fault.isPresent()) {
        throw new BadInputException(certificate + ": the certificate " + fault.get());
      }
      return new MutualTls(
          trust,
          credential,
          credential.keyManagers(),
          trust.expiryWarnings(certificate, credential.chain()));
    } catch (GeneralSecurityException | IOException e) {
      throw new BadInputException(certificate + ": cannot be used for TLS: " + e.getMessage(), e);
    }
  }

  private static Optional<String> ownFault(
      CertificateValidator trust, Credential own, String party) {
    boolean dials = !party.equals(COORDINATOR);
    String advice = "; use that party's own files, or have a certificate signed with that name";
    return trust
        .chainFault(own.chain(), CertificateValidator.Role.SERVER)
        .or(
            () ->
                CertificateValidator.nameFault(own.certificate(), party)
                    .map(fault -> fault + advice))
        .or(
            () ->
                dials
                    ? trust.chainFault(own.chain(), CertificateValidator.Role.CLIENT)
                    : Optional.empty());
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public ServerCredentials server(OutOfDate outOfDate) {
    return TlsServerCredentials.newBuilder()
        .keyManager(keys)
        .trustManager(new PartyTrustManager(trust, null, outOfDate))
        .clientAuth(TlsServerCredentials.ClientAuth.REQUIRE)
        .build();
  }

  @Override
  public ChannelCredentials client(String party) {
    return TlsChannelCredentials.newBuilder()
        .keyManager(keys)
        .trustManager(new PartyTrustManager(trust, party, OutOfDate.IGNORED))
        .build();
  }

  @Override
  public Signer signer() {
    return new TlsSigner(trust, own);
  }

  @Override
  public @Nullable PartyCertificate certificate(Attributes call) {
    X509Certificate shown = shown(call);
    return shown == null ? null : TlsSigner.describe(shown);
  }

  @Override
  public Optional<String> refusal(Attributes call, String party) {
    X509Certificate caller = shown(call);
    return caller == null
        ? Optional.of("the caller showed no certificate")
        : CertificateValidator.nameFault(caller, party)
            .or(() -> CertificateValidator.dateFault(caller))
            .map(fault -> "the caller's certificate " + fault);
  }

  private static @Nullable X509Certificate shown(Attributes call) {
    SSLSession session = call.get(Grpc.TRANSPORT_ATTR_SSL_SESSION);
    try {
      return session != null && session.getPeerCertificates()[0] instanceof X509Certificate first
          ? first
          : null;
    } catch (SSLPeerUnverifiedException anonymous) {
      return null;
    }
  }

  @Override
  public Optional<String> explain(Throwable failure) {
    StringBuilder said = new StringBuilder();
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof PartyTrustManager.Refused) {
        return Optional.ofNullable(cause.getMessage());
      }
      said.append(cause.getMessage()).append(' ');
    }
    return CertificateValidator.dateFault(own.certificate())
        .map(fault -> "this party's own certificate " + fault)
        .or(() -> explainAlert(said.toString().toLowerCase(Locale.ROOT)));
  }

  /** Reads the other end's alert, which BoringSSL and the JDK both name only in their messages. */
  private static Optional<String> explainAlert(String said) {
    if (said.contains("not an ssl/tls record") || said.contains("wrong_version_number")) {
      return Optional.of(
          "the other end does not use TLS; give every party its 'tls' files, and check the address");
    }
    if (said.contains("certificate_expired")) {
      return Optional.of(
          "the other end finds this party's certificate expired or not yet valid; check both machines' clocks");
    }
    // BoringSSL sends "internal error" for any refusal that has no alert of its own.
    if (Stream.of("alert_internal_error", "certificate_unknown", "unknown_ca", "bad_certificate")
        .anyMatch(said::contains)) {
      return Optional.of(
          "the other end refused this party's certificate, most likely as from the wrong CA; all parties need the same CA");
    }
    return Optional.empty();
  }
}
