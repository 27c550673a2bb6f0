package io.saddlemesh.protocol.codec;

import com.google.protobuf.ByteString;
import io.saddlemesh.protocol.MaskKey;
import io.saddlemesh.wire.v1.CoordinatorProto;

/** Translates a site's key to and from protobuf. */
final class MaskKeyCodec {
  private MaskKeyCodec() {}

  static CoordinatorProto.MaskKey encode(MaskKey key) {
    return CoordinatorProto.MaskKey.newBuilder()
        .setAgent(key.agent())
        .setHasRows(key.hasRows())
        .setKey(ByteString.copyFrom(key.key()))
        .addAllCertificates(key.certificates().stream().map(ByteString::copyFrom).toList())
        .setSignature(ByteString.copyFrom(key.signature()))
        .build();
  }

  static MaskKey decode(CoordinatorProto.MaskKey in) {
    return new MaskKey(
        in.getAgent(),
        in.getHasRows(),
        in.getKey().toByteArray(),
        in.getCertificatesList().stream().map(ByteString::toByteArray).toList(),
        in.getSignature().toByteArray());
  }
}
