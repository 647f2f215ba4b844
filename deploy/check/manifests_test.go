// Package check holds the manifests against Kubernetes' own types. It is a module
// of its own, which keeps those out of Tidemark's go.mod.
package check

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	apps "k8s.io/api/apps/v1"
	batch "k8s.io/api/batch/v1"
	core "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/serializer"
)

func strictDecoder(t *testing.T) runtime.Decoder {
	t.Helper()
	scheme, builder := runtime.NewScheme(), runtime.NewSchemeBuilder(apps.AddToScheme, batch.AddToScheme, core.AddToScheme)
	if err := builder.AddToScheme(scheme); err != nil {
		t.Fatal(err)
	}
	return serializer.NewCodecFactory(scheme, serializer.EnableStrict).UniversalDeserializer()
}

func TestMisspelledFieldIsRefused(t *testing.T) {
	if _, _, err := strictDecoder(t).Decode([]byte("apiVersion: batch/v1\nkind: CronJob\nspec: {timezone: UTC}"), nil, nil); !runtime.IsStrictDecodingError(err) {
		t.Fatalf("got %v", err)
	}
}

func TestManifestsAreValidAndLockedDown(t *testing.T) {
	files, _ := filepath.Glob("../kubernetes/*.yaml")
	var pods []core.PodSpec
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for document := range bytes.SplitSeq(text, []byte("\n---\n")) {
			object, _, err := strictDecoder(t).Decode(document, nil, nil)
			if err != nil {
				t.Fatalf("%s: %v", file, err)
			}
			switch o := object.(type) {
			case *apps.Deployment:
				pods = append(pods, o.Spec.Template.Spec)
			case *batch.CronJob:
				pods = append(pods, o.Spec.JobTemplate.Spec.Template.Spec)
				if o.Spec.ConcurrencyPolicy != batch.ForbidConcurrent || o.Spec.JobTemplate.Spec.ActiveDeadlineSeconds == nil {
					t.Errorf("%s may overlap, or run for ever", file)
				}
			}
		}
	}
	if len(pods) != 3 {
		t.Fatalf("found %d pods", len(pods))
	}
	for _, pod := range pods {
		if c := pod.Containers[0]; !*pod.SecurityContext.RunAsNonRoot || !*c.SecurityContext.ReadOnlyRootFilesystem || c.EnvFrom[0].SecretRef == nil {
			t.Errorf("the pod that runs %v is not locked down", c.Args)
		}
	}
}
