package dev.toolguardrails.internal.pattern;

import java.util.Arrays;
import java.util.regex.Pattern;

/** Host names (RFC 1123), IP addresses (RFC 3986) and mailboxes (RFC 5321). */
final class AddressFormats {
  private static final int MAX_HOSTNAME_LENGTH = 253;
  private static final int MAX_MAILBOX_LENGTH = 320;
  private static final int MAX_IPV6_LENGTH = 45;
  private static final int IPV6_GROUPS = 8;

  private static final Pattern LABEL = Pattern.compile("(?!-)[A-Za-z0-9-]{1,63}(?<!-)");
  private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
  private static final Pattern IPV4 = Pattern.compile(OCTET + "(?:\\." + OCTET + "){3}");
  private static final Pattern HEX_GROUP = Pattern.compile("\\p{XDigit}{1,4}");
  private static final Pattern ATOM = Pattern.compile("[\\w!#$%&'*+/=?^`{|}~-]++");
  private static final Pattern QUOTED = Pattern.compile("\"(?:[ !#-\\[\\]-~]|\\\\[ -~]){0,64}+\"");

  private AddressFormats() {}

  /** Checks the shape of each label; what a Punycode label decodes to is not examined. */
  static boolean isHostname(String text) {
    return text.length() <= MAX_HOSTNAME_LENGTH && allMatch(text.split("\\.", -1), LABEL);
  }

  static boolean isIpv4(String text) {
    return IPV4.matcher(text).matches();
  }

  static boolean isIpv6(String text) {
    if (text.length() > MAX_IPV6_LENGTH) {
      return false;
    }
    int tail = text.lastIndexOf(':') + 1;
    String hex = isIpv4(text.substring(tail)) ? text.substring(0, tail) + "0:0" : text;
    String[] halves = hex.split("::", -1);
    int count = 0;
    for (String half : halves) {
      String[] groups = half.isEmpty() ? new String[0] : half.split(":", -1);
      if (!allMatch(groups, HEX_GROUP)) {
        return false;
      }
      count += groups.length;
    }
    return halves.length == 1 ? count == IPV6_GROUPS : halves.length == 2 && count < IPV6_GROUPS;
  }

  static boolean isEmail(String text) {
    int at = text.lastIndexOf('@');
    if (at < 0 || text.length() > MAX_MAILBOX_LENGTH) {
      return false;
    }
    String local = text.substring(0, at);
    return (allMatch(local.split("\\.", -1), ATOM) || QUOTED.matcher(local).matches())
        && isMailDomain(text.substring(at + 1));
  }

  private static boolean isMailDomain(String domain) {
    if (!domain.startsWith("[") || !domain.endsWith("]")) {
      return isHostname(domain);
    }
    String address = domain.substring(1, domain.length() - 1);
    String tag = "IPv6:";
    return address.regionMatches(true, 0, tag, 0, tag.length())
        ? isIpv6(address.substring(tag.length()))
        : isIpv4(address);
  }

  private static boolean allMatch(String[] parts, Pattern pattern) {
    return Arrays.stream(parts).allMatch(pattern.asMatchPredicate());
  }
}
