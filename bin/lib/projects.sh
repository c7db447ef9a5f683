# Projects that use this one without inheriting its versions. Source it after common.sh.

property() { sed -n "s#.*<$1>\(.*\)</$1>.*#\1#p" "$root/pom.xml" | head -n 1; }
version=$(property version)
names=()

# pom FOLDER CONTENT
pom() {
  mkdir -p "$1"
  echo "<project><modelVersion>4.0.0</modelVersion><groupId>outside</groupId>
    <artifactId>${1##*/}</artifactId><version>1</version><packaging>pom</packaging>$2</project>" >"$1/pom.xml"
}

# project NAME GROUP:ARTIFACT[:VERSION[:import]]...: makes $work/all/NAME. A later BOM outranks an
# earlier one.
project() {
  local name=$1 boms='' list='' dependency group artifact release scope xml
  shift
  for dependency; do
    IFS=: read -r group artifact release scope <<<"$dependency"
    xml="<groupId>$group</groupId><artifactId>$artifact</artifactId>${release:+<version>$release</version>}"
    if [ "$scope" = import ]; then
      boms="<dependency>$xml<type>pom</type><scope>import</scope></dependency>$boms"
    else
      list+="<dependency>$xml</dependency>"
    fi
  done
  pom "$work/all/$name" "<dependencyManagement><dependencies>$boms</dependencies></dependencyManagement>
    <dependencies>$list</dependencies>"
  names+=("$name")
}

# resolve_projects PHASE [FOLDER...]: builds that far what the projects need of a copy of the
# checkout, and the folders too. Each project gets a file named classpath.
resolve_projects() {
  local phase=$1
  shift
  copy_checkout "$work/all/checkout"
  pom "$work/all" "<modules>$(printf '<module>%s</module>' checkout "${names[@]}")</modules>"
  maven "$work/all" -Dquick -Dmaven.test.skip -pl "$(IFS=, && set -- "${names[@]}" "$@" && echo "$*")" \
    -am "$phase" org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath \
    -DincludeScope=runtime -Dmdep.outputFile=classpath
}
